/* A template with placeholders and a `*`, as in import(`./locales/${lang}/*.json`). `parts` are its fixed texts. */

import type { Specifier } from "../../model/glob";
import { findFirstWildcard, isUrl, parseSpecifier } from "./specifier";

export const PLACEHOLDER = "\uf8fd";
// Stands for braces whose alternatives differ in their number of folders.
const ANY_DEPTH = "*\uf8fc";

export function parseTemplate(parts: string[]): Specifier {
  return parseSpecifier(parts.join(PLACEHOLDER));
}

/** The pattern that finds the files of all values. Right after a `*`, a parenthesis would open an extglob. */
export function withWildcards(pattern: string): string {
  return pattern.replace(new RegExp(`${PLACEHOLDER}+(\\()?`, "g"), (_, opening) => (opening ? "*[(]" : "*"));
}

/** A pattern as a message shows it. */
export function quotePattern(pattern: string): string {
  return JSON.stringify(pattern.replaceAll(PLACEHOLDER, "${…}"));
}

/** A template with no `*` in its path is the bundler's. */
export function isGlobTemplate(parts: string[]): boolean {
  return parseTemplate(parts).pattern.includes("*") && !isUrl(parts.join(PLACEHOLDER));
}

/** The names of a pattern, with a wildcard in place of braces. */
export function splitNames(pattern: string): string[] {
  const flat = pattern.replace(/\{[^{}]*\}/g, (list) => {
    if (!/,|\.\./.test(list)) return list;
    const mayChangeDepth = /[/\uf8fc]|\{,|,,|,\}/.test(list);
    return mayChangeDepth ? ANY_DEPTH : "*";
  });
  return flat === pattern ? flat.split("/").filter((name) => name !== "" && name !== ".") : splitNames(flat);
}

export const isWildcard = (name: string): boolean => findFirstWildcard(name) >= 0;
export const hasAnyDepth = (name: string): boolean => name === "**" || name.includes(ANY_DEPTH);

/** Why a matched path would not tell what stood in each placeholder's place, if that is so. */
export function findTemplateFault(parts: string[]): string | undefined {
  const { loaders, pattern, suffix } = parseTemplate(parts);
  const names = splitNames(pattern);
  const holdsOne = (text: string): boolean => text.includes(PLACEHOLDER);
  if (holdsOne(loaders + suffix)) return "stands in the loaders or the query. Write those out";
  if (pattern.startsWith(PLACEHOLDER))
    return "starts the request, so there is no folder to search. Write that folder before it";
  if (names.join().split(PLACEHOLDER).length < parts.length)
    return "stands inside braces. Write one import() for each alternative";
  if (names.some((name) => holdsOne(name) && isWildcard(name)))
    return "shares a name with a wildcard. Give it a name or a folder of its own";
  const between = names.slice(names.findIndex(hasAnyDepth) + 1, Math.max(names.findLastIndex(hasAnyDepth), 0));
  return between.some(holdsOne) ? "has any number of folders on both sides. Keep ** to one side of it" : undefined;
}
