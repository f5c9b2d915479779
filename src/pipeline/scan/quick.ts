/* Decides whether a source is worth scanning at all. */

import { isScript, type Language } from "../../model/language";
import { isGlob } from "../syntax/specifier";
import { isMarkup } from "./component";

const KEYWORD_BEFORE_SPECIFIER = /\b(?:from|import|require|accept)\s*(?:\(\s*)?(?=["'`[/])/g;
const BLOCK_COMMENT_END = /\*\/\s*/g;
const LINE_COMMENT_END = /[\r\n\u2028\u2029]\s*/g;
const STRING_END = { '"': /(?<!\\)"|\n/g, "'": /(?<!\\)'|\n/g, "`": /(?<!\\)`|\n/g };

/**
 * Rules out, in linear time and with no parser, nearly every file that holds no glob.
 * It may say yes in vain, but never no to a glob.
 */
export function mayHoldGlob(source: string, language: Language, directories = false): boolean {
  if (isMarkup(source)) return true;
  if (!isScript(language)) return /@(?:import|use|forward|reference)/.test(source);
  let commentsEnd = 0;
  KEYWORD_BEFORE_SPECIFIER.lastIndex = 0;
  for (let keyword; (keyword = KEYWORD_BEFORE_SPECIFIER.exec(source)?.[0]);) {
    let at = KEYWORD_BEFORE_SPECIFIER.lastIndex;
    if (source[at] === "/") {
      // Reading the same comments twice would be quadratic, so leave that case to the parser.
      if (at < commentsEnd) return true;
      at = commentsEnd = skipComments(source, at);
    }
    const next = source[at];
    if (next === "[" && keyword.startsWith("accept")) return true;
    // A backtick starts a specifier only in a call. In comments, `from` is often followed by one.
    if (next !== '"' && next !== "'" && (next !== "`" || !keyword.includes("("))) continue;
    const end = STRING_END[next];
    end.lastIndex = at + 1;
    if (directories || isGlob(source.slice(at + 1, end.exec(source)?.index))) return true;
  }
  return false;
}

function skipComments(source: string, start: number): number {
  let at = start;
  while (source.startsWith("/*", at) || source.startsWith("//", at)) {
    const end = source[at + 1] === "*" ? BLOCK_COMMENT_END : LINE_COMMENT_END;
    end.lastIndex = at + 2;
    if (!end.test(source)) return source.length;
    at = end.lastIndex;
  }
  return at;
}
