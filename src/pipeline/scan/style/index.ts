/* The glob sites of a stylesheet in any dialect, from its tokens. */

import { isSass, type StyleLanguage } from "../../../model/language";
import type { StyleRule } from "../../../model/sites";
import { isGlob } from "../../syntax/specifier";
import { nesting, readToken, styleOnOneLine, withLineFeeds, type Token } from "../../syntax/style-tokens";

// Indented Sass allows `@import a/*, b/{c,d}`, where `/*` opens no comment.
const UNQUOTED_TARGET = /(?!url\(|\/[/*])(?:\{[^{}\n]*\}|[^\s,;"']| +(?=[^\s,;"'/]))+/iy;

/** Every `@import`, `@use` and `@forward`. An unclosed string or comment leaves no globs: the compiler reports it. */
export function scanStylesheet(text: string, language: StyleLanguage): StyleRule[] {
  const source = withLineFeeds(text);
  const keywords = isSass(language) ? ["@import", "@use", "@forward"] : ["@import"];
  const rules: StyleRule[] = [];
  // Past the last rule, only a file with globs needs reading.
  let end = Math.max(...keywords.map((keyword) => source.lastIndexOf(keyword))) + 1;
  for (let at = 0; at < end;) {
    const token = readToken(source, at, language);
    if (token.kind === "unclosed") return [];
    at = token.end;
    if (source[token.start] !== "@" || !keywords.includes(source.slice(token.start, token.end))) continue;
    const rule = readRule(source, token, language);
    if (!rule) return [];
    rules.push(rule);
    if (rule.targets.some(({ isGlob }) => isGlob)) end = source.length;
    at = rule.end;
  }
  return rules;
}

function readRule(source: string, head: Token, language: StyleLanguage): StyleRule | undefined {
  const keyword = source.slice(head.start + 1, head.end) as StyleRule["keyword"];
  const rule: StyleRule = { keyword, start: head.start, end: head.end, lessOptions: "", targets: [] };
  const allowsUnquoted = language === "sass" && keyword === "import";
  let first: Token | undefined;
  let targetEnd = head.end;
  let expectsTarget = true;
  let depth = 0;

  for (let at = head.end; at < source.length;) {
    const hasModifiers = first !== undefined && targetEnd > first.end;
    const unquoted = allowsUnquoted && expectsTarget && !hasModifiers ? readUnquoted(source, at) : undefined;
    const token: Token = unquoted ?? readToken(source, at, language);
    const char = source[token.start];
    if (token.kind === "unclosed") return undefined;
    if (depth === 0 && char === ";") rule.end = token.end;
    if (
      depth === 0 &&
      (";{}".includes(char) || (char === "\n" && language === "sass" && !expectsTarget)) &&
      !unquoted
    ) {
      break;
    }
    at = token.end;
    if (token.kind === "space" || token.kind === "comment") continue;

    const mayStart = expectsTarget && depth === 0;
    if (mayStart && (unquoted || token.kind === "string" || token.kind === "url")) {
      if (first) addTarget(rule, source, first, targetEnd, language);
      else rule.lessOptions = styleOnOneLine(source.slice(head.end, token.start), language);
      first = token;
    }
    depth = Math.max(0, depth + nesting(source, token));
    const isSeparator = char === "," && depth === 0 && keyword === "import";
    expectsTarget = isSeparator || (!first && language === "less");
    if (!isSeparator) targetEnd = token.end;
    rule.end = token.end;
  }
  if (first) addTarget(rule, source, first, targetEnd, language);
  return rule;
}

function readUnquoted(source: string, start: number): Token | undefined {
  UNQUOTED_TARGET.lastIndex = start;
  return source[start] !== " " && UNQUOTED_TARGET.test(source)
    ? { kind: "word", start, end: UNQUOTED_TARGET.lastIndex }
    : undefined;
}

function addTarget(rule: StyleRule, source: string, first: Token, end: number, language: StyleLanguage): void {
  const written = source.slice(first.start, first.end);
  const quoted = first.kind === "string";
  const specifier = first.kind === "url" ? "" : quoted ? written.slice(1, -1) : written;
  const rest = source.slice(first.end, end);
  const clause = styleOnOneLine(rest, language);
  rule.targets.push({
    rule,
    specifier,
    at: first.start,
    quote: quoted ? written[0] : '"',
    attributes: {},
    text: written + (clause && /^\s/.test(rest) ? " " : "") + clause,
    clause,
    // Only the compiler knows what an interpolation stands for.
    isGlob: isGlob(specifier) && !/[#@]\{[^,}]*\}/.test(specifier),
  });
}
