import type { StyleLanguage } from "../../../model/language";
import type { StyleRule } from "../../../model/sites";
import { isGlob } from "../../syntax/specifier";
import { styleOnOneLine, type Token } from "../../syntax/style-tokens";

/** Adds the target that starts with the token `first`, and whose clause runs to `end`. */
export function addTarget(rule: StyleRule, source: string, first: Token, end: number, language: StyleLanguage): void {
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
