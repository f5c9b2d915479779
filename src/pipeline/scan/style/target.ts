import { isSass, type StyleLanguage } from "../../../model/language";
import type { StyleRule } from "../../../model/sites";
import { isGlob, isInterpolated, isNegation } from "../../syntax/specifier";
import { foldStyle, type Token } from "../../syntax/style-tokens";

const URL_CALL = /^url\(\s*(?:(["'])(.*?)\1|([^\s"']*[^\s"')]))\s*\)/i;

/** Adds the target that starts with the token `first`, and whose clause runs to `end`. */
export function addTarget(rule: StyleRule, source: string, first: Token, end: number, language: StyleLanguage): void {
  const call = first.kind === "url" ? URL_CALL.exec(source.slice(first.start, end)) : null;
  const url = call ? (call[2] ?? call[3]) : "";
  // Sass loads no file by `url()`, and a query in one often looks like a pattern.
  const isUrlGlob = url.includes("*") || isNegation(url);
  const written = call?.[0] ?? source.slice(first.start, first.end);
  const quoted = first.kind === "string";
  const unquoted = quoted ? written.slice(1, -1) : written;
  const loadedUrl = isUrlGlob || !isSass(language) ? url : "";
  const specifier = first.kind === "url" ? loadedUrl : unquoted;
  const rest = source.slice(first.start + written.length, end);
  const clause = foldStyle(rest, language);
  const mayBeGlob = rule.keyword !== "reference" && (first.kind !== "url" || isUrlGlob);
  rule.targets.push({
    rule,
    specifier,
    at: first.start,
    quote: quoted ? written[0] : (call?.[1] ?? '"'),
    attributes: {},
    text: written + (clause && /^\s/.test(rest) ? " " : "") + clause,
    clause,
    isInUrl: call !== null,
    isGlob: mayBeGlob && isGlob(specifier) && !isInterpolated(specifier),
    isNegation: rule.keyword !== "reference" && isNegation(specifier),
  });
}
