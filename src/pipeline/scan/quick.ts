/* Decides whether a source is worth scanning at all. */

import { isScript, type Language } from "../../model/language";
import { isGlob } from "../syntax/specifier";
import { isMarkup } from "./component";

const KEYWORD = /\b(?:from(?=\s*["'/])|import(?=\s*["'(/])|(?:require|accept)(?=\s*(?:[(/<!?)]|as\s)))/g;
// What may stand between a keyword and its specifier, as in `(require!)?.(("./a"))`.
const MARKS = /(?:[\s()!]|\?\.){0,999}/y;
const TYPE_SYNTAX = /<|as\s/y;
const ESCAPE_OF_ANY_CHARACTER = /\\(?:[ux\r\n]|[0-7]{2})/;
const BLOCK_COMMENT_END = /\*\/\s*/g;
const LINE_COMMENT_END = /[\r\n\u2028\u2029]\s*/g;
const LONGEST_CALL = 1000;
const STRING_COMMENT_OR_MARK =
  /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\$]|\$\{[^{}`]*\})*`|\/\*[^]*?\*\/|\/\/.*|[()+"'`/]|\bconcat\b/g;
const STRING_END = { '"': /(?<!\\)"|\n/g, "'": /(?<!\\)'|\n/g, "`": /(?<!\\)`/g };

/**
 * Rules out, in linear time and with no parser, nearly every file that holds no glob.
 * It may say yes in vain, but never no to a glob.
 */
export function mayHoldGlob(source: string, language: Language, directories = false): boolean {
  if (isMarkup(source)) return true;
  if (!isScript(language)) return /@(?:import|use|forward|reference)/.test(source);
  let skippedTo = 0;
  KEYWORD.lastIndex = 0;
  for (let keyword; (keyword = KEYWORD.exec(source)?.[0]);) {
    const start = KEYWORD.lastIndex;
    let at = skipMarks(source, start);
    // Reading the same comments twice would be quadratic, so leave that case to the parser.
    if (source[at] === "/" && start < skippedTo) return true;
    for (let before; source[at] === "/" && at !== before;) {
      before = at;
      at = skipMarks(source, skipComments(source, at));
      skippedTo = at;
    }
    const next = source[at];
    TYPE_SYNTAX.lastIndex = at;
    if ((next === "[" && keyword === "accept") || (/^[ra]/.test(keyword) && TYPE_SYNTAX.test(source))) return true;
    const isCall = source.slice(start, at).includes("(");
    if (isCall && mayJoinGlob(source.slice(start, at + LONGEST_CALL))) return true;
    // A backtick starts a specifier only in a call. In comments, `from` is often followed by one.
    if (next !== '"' && next !== "'" && (next !== "`" || !isCall)) continue;
    const end = STRING_END[next];
    end.lastIndex = at + 1;
    const text = source.slice(at + 1, end.exec(source)?.index);
    if (directories || ESCAPE_OF_ANY_CHARACTER.test(text)) return true;
    if (next === "`" && text.includes("${") ? mayHoldStar(text) : isGlob(text)) return true;
  }
  return false;
}

/** Whether the arguments at the start of `call` may join strings into a glob, as `("./l/" + lang + "/*.js")` does. */
function mayJoinGlob(call: string): boolean {
  let depth = 0;
  let joins = false;
  let hasPatternSyntax = false;
  for (const [token] of call.matchAll(STRING_COMMENT_OR_MARK)) {
    if (token === "(") depth++;
    else if (token === ")") depth--;
    else if (token === "+" || token === "concat") joins = true;
    // Only the parser can read on past a regular expression, or a template within a template.
    else if (token.length === 1) return call.includes("*") && /\+|concat/.test(call);
    else if (token[0] !== "/") hasPatternSyntax ||= /[*?[(\\]|(?<!\$)\{/.test(token);
    if (token === ")" && depth === 0) return joins && hasPatternSyntax;
  }
  return call.length >= LONGEST_CALL && joins;
}

/** Whether a template may have a `*` beside its placeholders. One that holds another template was not read to its end. */
function mayHoldStar(template: string): boolean {
  return /\*|\$\{/.test(template.replace(/\$\{[^{}]*\}/g, ""));
}

function skipMarks(source: string, start: number): number {
  MARKS.lastIndex = start;
  MARKS.test(source);
  return MARKS.lastIndex;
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
