/* A pattern or an `ignore` whose spelling loses files. A hint is given only if it does better on the user's own files. */

import { isAbsolute, resolve } from "node:path";
import { Problem } from "../../model/errors";
import { toSlashes } from "../../model/files/paths";
import type { Glob, Match } from "../../model/glob";
import { listIgnoreRespellings, listRespellings } from "../../model/hints";
import type { Disk } from "../../model/host";
import { findAttributeWarnings } from "../../model/options/attributes";
import { withSlashes } from "../syntax/specifier";
import { quotePattern, withWildcards } from "../syntax/template";
import { splitPattern } from "./base";
import { glob as globTree } from "./pattern";
import { expandBraces } from "./pattern/braces";
import type { GlobOptions } from "./pattern/fast-glob";
import { findIgnored } from "./select/ignore";
import { createDiskTree } from "./tree";

/** The warnings for a glob that has matches. */
export function findMistakes(glob: Glob, disk: Disk): string[] {
  const respelling = glob.members.length > 0 ? hintAtSpelling(glob, disk) : undefined;
  const ignores = glob.members.length > 0 ? [glob.settings.ignore ?? []].flat() : [];
  return [
    ...findAttributeWarnings(glob.site),
    ...(respelling ? [`this leaves files out. ${respelling}`] : []),
    ...ignores.flatMap((pattern) => hintAtIgnore(withSlashes(pattern), glob, disk) ?? []),
  ];
}

/** What a pattern finds in folders, with nothing skipped. It does not search for one like `{1..10000}.js`, which takes long. */
export function probe(folders: string[], pattern: string, disk: Disk, options?: GlobOptions): Match[] | undefined {
  try {
    const patterns = pattern.length > 200 ? undefined : expandBraces(withWildcards(pattern));
    if (!patterns || patterns.length > 100) return undefined;
    return folders.flatMap((folder) =>
      globTree(createDiskTree(folder, { nodeModules: true }, disk), patterns, options),
    );
  } catch (error) {
    // A spelling that the user never wrote may go over a limit.
    if (error instanceof Problem) return undefined;
    throw error;
  }
}

export function hintAtSpelling(
  { specifier: { pattern }, base, folders, members }: Glob,
  disk: Disk,
): string | undefined {
  const better = listRespellings(pattern).find((other) => {
    // The mistake may lie in the base, as in `./(a|b)/*.js`.
    const start = Math.min(splitPattern(other).base.length, base.length);
    const above = folders.map((it) => resolve(it, base.slice(start).replace(/[^/]+/g, "..")));
    const count = (spelling: string): number => probe(above, spelling.slice(start), disk)?.length ?? 0;
    return count(other) > (members.length > 0 ? count(pattern) : 0);
  });
  return better && `Write ${quotePattern(better)}.`;
}

function hintAtIgnore(pattern: string, glob: Glob, disk: Disk): string | undefined {
  if (isAbsolute(pattern)) return undefined;
  const { base, folders, members, choices, settings } = glob;
  const fromBase = (it: string): string => (it.startsWith(base) ? it.slice(base.length) : it);
  const others = new Set(folders.flatMap((it) => listIgnoreRespellings(pattern, toSlashes(it))));
  // Each value of a variable has a base of its own, so the variable's folder needs no `*` in its place.
  if (choices) others.add(fromBase(pattern).replace(/(?<=^|[{,])(?:\*\/)+/g, ""));
  for (const other of others) {
    if (!probe([], other, disk)) continue;
    const kept = members.map(({ match }) => match.subpath);
    const [example] = findIgnored(kept, [fromBase(other)], settings.nocase);
    if (!example) continue;
    const bases = new Set(members.map(({ file, match }) => file.slice(0, -match.subpath.length)));
    const options = { dot: true, nocase: settings.nocase };
    const isIdle = probe([...bases, ...(choices ? [] : folders)], fromBase(pattern), disk, options)?.length === 0;
    // `{a, b}` leaves out `a`, and is a mistake all the same.
    if (!isIdle && !listRespellings(pattern).includes(other)) return undefined;
    const advice = `To leave out ${example}, write ${JSON.stringify(other)}.`;
    // An option serves many globs, and may be right for another.
    const ifMeant = ` If no deeper file is meant, ${JSON.stringify(`./${pattern}`)} says so, and ends this warning.`;
    const finding = `ignore: ${JSON.stringify(pattern)} leaves ${isIdle ? "nothing" : "too little"} out.`;
    return `${finding} ${advice}${other === `**/${pattern}` ? ifMeant : ""}`;
  }
  return undefined;
}
