/* The `!` requests of a key of `entry`, which take files out of its globs. */

import type { Glob } from "../../../model/glob";
import type { GlobEntryOptions } from "../../../model/options/entry";

/** To webpack, `!./a.js` is a request without its loaders. Only after a glob does it leave files out. */
export function isNegation(loaders: string, earlierGlobs: Glob[]): boolean {
  return loaders === "!" && earlierGlobs.some(({ specifier }) => specifier.loaders !== "!");
}

/** A pattern that leaves files out may well find none, and has no use for the options that pick and order them. */
export function toNegationOptions(options: GlobEntryOptions): GlobEntryOptions {
  const { resolve, dot, nocase, ignoreNodeModules, maxFiles } = options;
  return { resolve, dot, nocase, ignoreNodeModules, maxFiles, empty: "ignore" };
}

export function listRealPaths(globs: Glob[]): string[] {
  return globs.flatMap(({ members }) => members.map(({ match }) => match.realPath));
}

/** The warnings for a `!` that was meant to leave files out, and does not. */
export function findIdleNegations(globs: Glob[], negations: Glob[]): string[] {
  return [...findUnrelated(globs, negations), ...findTooEarly(globs), ...findWithoutBase(negations)];
}

function findUnrelated(globs: Glob[], negations: Glob[]): string[] {
  const matched = new Set(listRealPaths(globs));
  const isUnrelated = ({ members }: Glob): boolean =>
    members.length > 0 && !members.some(({ match }) => matched.has(match.realPath));
  const message =
    "none of its files is a match, so it leaves nothing out, and it bundles nothing. " +
    "Remove it, or to bundle them without their loaders, put it before the first glob.";
  return negations.filter(isUnrelated).map(({ site }) => `"!${site.specifier}": ${message}`);
}

function findTooEarly(globs: Glob[]): string[] {
  const plainGlobs = globs.filter(({ specifier }) => !specifier.loaders);
  const matched = new Set(plainGlobs.flatMap(({ members }) => members.map(({ file }) => file)));
  const isTooEarly = ({ specifier, members }: Glob): boolean =>
    specifier.loaders === "!" && members.some(({ file }) => matched.has(file));
  const message = 'a "!" leaves files out only after a glob, so this adds them. Move it to the end.';
  return globs.filter(isTooEarly).map(({ site }) => `"${site.specifier}": ${message}`);
}

/** `!*.test.js` was meant for any folder. */
function findWithoutBase(negations: Glob[]): string[] {
  const idle = negations.filter(({ base, members }) => !base && members.length === 0);
  const patterns = idle.map(({ site }) => site.specifier).filter((pattern) => !pattern.startsWith("**"));
  return patterns.map((it) => `"!${it}": it counts from context, and leaves nothing out. Write "!**/${it}".`);
}
