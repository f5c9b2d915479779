import { isSass, type StyleLanguage } from "../../model/language";
import type { Span } from "../../model/sites";

export interface Token extends Span {
  /** `unclosed` is a string, comment or interpolation that never ends. It runs to the end of the text. */
  kind: "space" | "comment" | "string" | "word" | "url" | "mark" | "unclosed";
}

const SPACE = /[^\S\n]+|\n/y;
const WORD = /[@$!]?[\w\u0080-\uffff-]+/y;
const URL_FUNCTION = /^(?:url|url-prefix|domain)$/i;
const URL_STOP = /[()"'\\]|#\{/g;
const STRING_STOP = /["'\\\n{}]|#\{/g;

/** The compilers take a lone CR for a line break too. The readers here know only LF, so it takes the CR's place. */
export function withLineFeeds(source: string): string {
  return source.replace(/\r(?!\n)/g, "\n");
}

/** Reads the token at `start`. No character is read twice, so a whole scan is linear. */
export function readToken(source: string, start: number, language: StyleLanguage): Token {
  const token = (kind: Token["kind"], end: number): Token =>
    end < 0 ? { kind: "unclosed", start, end: source.length } : { kind, start, end };
  const char = source[start];
  const next = source[start + 1];

  if (char === '"' || char === "'") return token("string", findNestedEnd(source, start, language));
  if (char === "#" && next === "{" && isSass(language)) return token("word", findNestedEnd(source, start, language));
  if (char === "\\") return token("word", Math.min(start + 2, source.length));
  if (char === "/" && (next === "*" || (next === "/" && language !== "css"))) {
    return token("comment", findCommentEnd(source, start, language));
  }
  const spaceEnd = findMatchEnd(SPACE, source, start);
  if (spaceEnd >= 0) return token("space", spaceEnd);
  const wordEnd = findMatchEnd(WORD, source, start);
  if (wordEnd < 0) return token("mark", start + 1);
  return source[wordEnd] === "(" && URL_FUNCTION.test(source.slice(start, wordEnd))
    ? token("url", findUrlEnd(source, wordEnd + 1, language))
    : token("word", wordEnd);
}

export function* tokenize(source: string, language: StyleLanguage): Generator<Token> {
  for (let at = 0; at < source.length;) {
    const token = readToken(source, at, language);
    yield token;
    at = token.end;
  }
}

/** By how much a token deepens the nesting of brackets. */
export function getNestingChange(source: string, { kind, start }: Token): number {
  if (kind === "url") return 1;
  if (kind !== "mark") return 0;
  if ("([{".includes(source[start])) return 1;
  return ")]}".includes(source[start]) ? -1 : 0;
}

/** The same code on one line, without its `//` comments. */
export function foldStyle(source: string, language: StyleLanguage): string {
  let line = "";
  let spaced = false;
  for (const { kind, start, end } of tokenize(source, language)) {
    if (kind === "space" || (source.startsWith("//", start) && kind === "comment")) {
      spaced = line !== "";
    } else {
      const text = source.slice(start, end);
      line += (spaced ? " " : "") + (kind === "string" ? text.replace(/\\\r?\n/g, "") : text).replace(/[\r\n]+/g, " ");
      spaced = false;
    }
  }
  return line;
}

function findMatchEnd(sticky: RegExp, source: string, start: number): number {
  sticky.lastIndex = start;
  return sticky.test(source) ? sticky.lastIndex : -1;
}

export function findLineEnd(source: string, start: number): number {
  const end = source.indexOf("\n", start);
  return end < 0 ? source.length : end;
}

/** The white space before `offset`, if nothing else precedes it on its line. */
export function getIndentBefore(source: string, offset: number): string | undefined {
  let start = offset;
  while (source[start - 1] === " " || source[start - 1] === "\t") start--;
  return start === 0 || "\r\n".includes(source[start - 1]) ? source.slice(start, offset) : undefined;
}

function findCommentEnd(source: string, start: number, language: StyleLanguage): number {
  const indent = language === "sass" ? getIndentBefore(source, start) : undefined;
  if (indent !== undefined) return findIndentedBlockEnd(source, start, indent.length);
  if (source[start + 1] === "/") return findLineEnd(source, start);
  const close = source.indexOf("*/", start + 2);
  return close < 0 ? -1 : close + 2;
}

/** In indented Sass, a comment takes in the lines that are indented beneath it. */
function findIndentedBlockEnd(source: string, start: number, depth: number): number {
  for (let end = findLineEnd(source, start); ;) {
    const text = findMatchEnd(/\s*/y, source, end);
    if (text === source.length || (getIndentBefore(source, text) ?? "").length <= depth) return end;
    end = findLineEnd(source, text);
  }
}

/** The end of an unquoted URL, in which `//` opens no comment. Its `)` is a token of its own. */
function findUrlEnd(source: string, start: number, language: StyleLanguage): number {
  for (let at = start; at >= 0;) {
    URL_STOP.lastIndex = at;
    const stop = URL_STOP.exec(source);
    if (!stop) return -1;
    if (stop[0] === "\\") at = stop.index + 2;
    else if (stop[0] !== "#{") return stop.index;
    else at = isSass(language) ? findNestedEnd(source, stop.index, language) : stop.index + 2;
  }
  return -1;
}

/** The end of a string or an interpolation. In Sass each may hold the other. */
function findNestedEnd(source: string, start: number, language: StyleLanguage): number {
  const open = [source[start] === "#" ? "{" : source[start]];
  STRING_STOP.lastIndex = start + (source[start] === "#" ? 2 : 1);
  for (let stop = STRING_STOP.exec(source); stop; stop = STRING_STOP.exec(source)) {
    const [text] = stop;
    const inside = open.at(-1);
    if (text === "\\") STRING_STOP.lastIndex += source.startsWith("\r\n", stop.index + 1) ? 2 : 1;
    else if (text === (inside === "{" ? "}" : inside)) open.pop();
    else if (text === "#{" && isSass(language)) open.push("{");
    else if (inside === "{" && text !== "\n") open.push(text);
    else if (inside !== "{" && text === "\n" && language !== "less") return -1;
    if (open.length === 0) return STRING_STOP.lastIndex;
  }
  return -1;
}
