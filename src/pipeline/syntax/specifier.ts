import type { Specifier } from "../../model/glob";

export const MAX_PATTERN_LENGTH = 4096;

// Sass's `pkg:` names a package.
const URL_START = /^(?:(?!pkg:)[a-z][a-z\d+.-]+:|\/\/)/i;

// A `?` is a wildcard unless what follows reads as a query and not as the rest of a file name.
const QUERY_OF_PAIRS_JSON_OR_WORD = String.raw`(?<=[^/.?[])\?(?=[\w$%-]+(?:\[\])?[=&]|\{\s*["']|[\w$%+,-]+(?:#|$))`;
const QUERY_AFTER_EXTENSION = String.raw`(?<=\.\w{2,8})\?(?=\w[^/*?]*$)`;
const FRAGMENT = String.raw`(?<=[^/[])#(?=[^/.*?[{(#]*$)`;
const SUFFIX_START = new RegExp([QUERY_OF_PAIRS_JSON_OR_WORD, QUERY_AFTER_EXTENSION, FRAGMENT].join("|"));
const WILDCARD_START = /[*?[{]|[@+!]\(/g;

export function parseSpecifier(text: string): Specifier {
  if (!/[!?#\\]/.test(text)) return { loaders: "", pattern: text, suffix: "" };
  let cut = text.lastIndexOf("!");
  while (cut >= 0 && (text[cut + 1] === "(" || text[cut - 1] === "[")) {
    cut = cut === 0 ? -1 : text.lastIndexOf("!", cut - 1);
  }
  const resource = text.slice(cut + 1);
  const end = SUFFIX_START.exec(resource)?.index ?? resource.length;
  return {
    loaders: text.slice(0, cut + 1),
    pattern: withSlashes(resource.slice(0, end)),
    suffix: resource.slice(end),
  };
}

/** A backslash is Windows' separator, never an escape, so a pattern means the same on every system. */
export function withSlashes(pattern: string): string {
  return pattern.replace(/\\+/g, "/");
}

/** Where the first wildcard, class, brace list or extglob of a pattern starts, or -1. */
export function findFirstWildcard(pattern: string): number {
  const first = pattern.search(WILDCARD_START);
  if (first < 0 || pattern[first] === "*" || pattern[first] === "?") return first;
  // The others are wildcards only if they are closed.
  const lastClose = pattern.lastIndexOf("}");
  const lastChoice = Math.max(pattern.lastIndexOf(",", lastClose), pattern.lastIndexOf("..", lastClose));
  // A class holds at least one character.
  const closedAt: Record<string, number> = { "[": pattern.lastIndexOf("]") - 1, "{": lastChoice };
  const lastParenthesis = pattern.lastIndexOf(")");
  for (const { 0: token, index } of pattern.matchAll(WILDCARD_START)) {
    if (token === "*" || token === "?") return index;
    if ((closedAt[token] ?? lastParenthesis) > index) return index;
  }
  return -1;
}

export function isUrl(text: string): boolean {
  if (!text.includes(":") && !/[/\\]{2}/.test(text)) return false;
  return /^(?:data:|https?:|\/\/)/i.test(text) || URL_START.test(parseSpecifier(text).pattern);
}

/** Whether a specifier is `!pattern`. `!(a)` is a wildcard, and the first `!` of `!raw-loader!./a` is webpack's. */
export function isNegation(text: string): boolean {
  return text.length > 1 && text[0] === "!" && parseSpecifier(text).loaders === "!";
}

/** Whether a stylesheet's specifier holds a variable, as `@{dir}` or `#{$dir}`. Only the compiler knows its value. */
export function isInterpolated(text: string): boolean {
  return /[#@]\{[^,}]*\}/.test(text);
}

/** Whether a specifier has pattern syntax. One without `*` may still turn out to name an ordinary file. */
export function isGlob(text: string): boolean {
  return /[*?[{(]/.test(text) && !isUrl(text) && findFirstWildcard(parseSpecifier(text).pattern) >= 0;
}
