/* The glob sites of a stylesheet in any dialect, from its tokens. */

import { isSass, type StyleLanguage } from "../../../model/language";
import type { StyleRule } from "../../../model/sites";
import { foldStyle, getNestingChange, readToken, withLineFeeds, type Token } from "../../syntax/style-tokens";
import { readLoadCss } from "./load-css";
import { addTarget } from "./target";

// Indented Sass allows `@import a/*, b/{c,d}`, where `/*` opens no comment.
const UNQUOTED_TARGET = /(?!url\(|\/[/*])(?:\{[^{}\n]*\}|[^\s,;"']| +(?=[^\s,;"'/]))+/iy;

const KEYWORDS: Record<StyleLanguage, string[]> = {
  scss: ["@import", "@use", "@forward"],
  sass: ["@import", "@use", "@forward"],
  less: ["@import"],
  css: ["@import", "@import-glob", "@reference"],
};

/** Every rule that loads a stylesheet. An unclosed string or comment leaves no globs: the compiler reports it. */
export function scanStylesheet(text: string, language: StyleLanguage): StyleRule[] {
  const source = withLineFeeds(text);
  const keywords = KEYWORDS[language];
  const rules: StyleRule[] = [];
  const lastInclude = isSass(language) ? Math.max(source.lastIndexOf("load-css"), source.lastIndexOf("load_css")) : -1;
  // The scan ends at the last rule. Only if it finds a glob does it read on, to notice an unclosed string or comment.
  let end = Math.max(lastInclude, ...keywords.map((keyword) => source.lastIndexOf(keyword))) + 1;
  for (let at = 0; at < end;) {
    const token = readToken(source, at, language);
    if (token.kind === "unclosed") return [];
    at = token.end;
    const isRule = source[token.start] === "@" && keywords.includes(source.slice(token.start, token.end));
    const rule = isRule
      ? readRule(source, token, language)
      : at < lastInclude && readLoadCss(source, token, language, rules);
    if (isRule && !rule) return [];
    if (!rule) continue;
    rules.push(rule);
    if (rule.targets.some(({ isGlob }) => isGlob)) end = source.length;
    at = rule.end;
  }
  return rules;
}

function readRule(source: string, head: Token, language: StyleLanguage): StyleRule | undefined {
  const keyword = source.slice(head.start + 1, head.end) as StyleRule["keyword"];
  const rule: StyleRule = { keyword, start: head.start, end: head.end, prelude: "", targets: [] };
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

    // `@import-glob` takes several patterns with no comma between them.
    const mayStart = (expectsTarget || keyword === "import-glob") && depth === 0;
    if (mayStart && (unquoted || token.kind === "string" || token.kind === "url")) {
      if (first) addTarget(rule, source, first, targetEnd, language);
      else rule.prelude = foldStyle(source.slice(head.end, token.start), language);
      first = token;
    }
    depth = Math.max(0, depth + getNestingChange(source, token));
    const isSeparator = char === "," && depth === 0 && keyword.startsWith("import");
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
