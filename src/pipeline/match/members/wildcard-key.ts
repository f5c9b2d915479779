/* `key: "wildcard"`: what a pattern's wildcards stood for. The matcher tells only which paths fit, so this reads them again. */

import { Problem } from "../../../model/errors";
import { escapeRegExp } from "../../../model/files/paths";
import { getStem, type Glob, type Match } from "../../../model/glob";
import { isSass } from "../../../model/language";
import { findFirstWildcard } from "../../syntax/specifier";
import { PLACEHOLDER } from "../../syntax/template";
import { expandBraces } from "../pattern/braces";
import { parseSegment, type Part } from "../pattern/dialect";
import { mask, unmask } from "../pattern/mask";

const CLASS = /^\[[!^]?\]?(?:\[:\w+:\]|[^\]])*\]/;
const QUANTIFIERS: Record<string, string> = { "@": "", "?": "?", "+": "+", "*": "*" };

/** Returns a function that gives a match's key. Wildcards that touch count as one, and an earlier one takes all it can. */
export function createWildcardKey({
  specifier,
  base,
  settings,
  language,
}: Omit<Glob, "members">): (match: Match) => string {
  // A variable's value may have joined the base, so that is cut off by its number of names. A folder alone means its files.
  const names = specifier.pattern.split("/").slice(base.split("/").length - 1);
  const rest = names.filter((name) => name !== "" && name !== ".").join("/") || "*";
  const source = toCapturingSource(rest.normalize().replace(/(?<=^|\/)\*\*$/, "**/*"));
  const shape = new RegExp(`^${source}$`, settings.nocase ? "dsui" : "dsu");
  return (match) => {
    const stem = getStem(match).normalize();
    const spellings = [match.matched.normalize(), stem];
    // The pattern may have left off the extension, and a partial's `_`.
    if (isSass(language)) spellings.push(stem.replace(/(?<=^|\/)_(?=[^/]*$)/, ""));
    const found = spellings.map((it) => shape.exec(mask(it))).find(Boolean);
    if (!found) throw new Problem(`cannot tell what the wildcards stood for in ${match.file}. Use another "key".`);
    const withoutExtension = unmask(found.input).slice(0, stem.length);
    const texts = found.indices!.slice(1).map((span) => withoutExtension.slice(...span));
    return texts.join("/").split("/").filter(Boolean).join("/");
  };
}

/** A regular expression with a group for each run of wildcards. */
function toCapturingSource(pattern: string): string {
  let source = "";
  for (let rest = pattern; rest !== "";) {
    const start = findFirstWildcard(rest);
    const text = start < 0 ? rest : rest.slice(0, start);
    source += escapeRegExp(mask(text)).replace(new RegExp(`${PLACEHOLDER}+`, "g"), "[^/]*");
    rest = rest.slice(text.length);
    let run = "";
    while (findFirstWildcard(rest) === 0) {
      const startsName = rest.length === pattern.length || pattern.at(-rest.length - 1) === "/";
      const wildcard = startsName && rest.startsWith("**/") ? "**/" : readWildcard(rest);
      run += `(?:${expandBraces(wildcard).map(toSource).join("|")})`;
      rest = rest.slice(wildcard.length);
    }
    if (run) source += `(${run})`;
  }
  return source;
}

/** The stars, `?`, class, braces or extglob that a text starts with. */
function readWildcard(text: string): string {
  const [opening, closing] = text[0] === "{" ? "{}" : "()";
  if (text[0] !== "{" && text[1] !== "(") return CLASS.exec(text)?.[0] ?? /^(?:\*+(?!\()|.)/.exec(text)![0];
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === opening) depth++;
    if (text[at] === closing && --depth === 0) return text.slice(0, at + 1);
  }
  return text[0];
}

function toSource(pattern: string): string {
  const names = pattern.split(/(?<=\/)/);
  return names.map((name) => (name === "**/" ? "(?:[^/]+/)*" : printParts(parseSegment(name)))).join("");
}

function printParts(parts: Part[]): string {
  return parts.map(printPart).join("");
}

function printPart(part: Part): string {
  // The path is known to fit, so a negation need not be checked again.
  if (part === "*" || (typeof part !== "string" && part.operator === "!")) return "[^/]*";
  if (typeof part !== "string")
    return `(?:${part.alternatives.map(printParts).join("|")})${QUANTIFIERS[part.operator]}`;
  if (part.includes("[:")) return "[^/]";
  const [, negation, members] = /^\[(\^?)(.+)\]$/s.exec(part) ?? [];
  if (members) return `(?!/)[${negation}${members.replace(/[[\]]/g, "\\$&")}]`;
  return part.startsWith("\\") ? part : escapeRegExp(part);
}
