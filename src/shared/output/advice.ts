/* The `ignore` that leaves out what a build writes, under any hash, and no other match. */

import { posix, relative } from "node:path";
import { isWithin, toSlashes } from "../../model/files/paths";
import { listIgnoreRespellings } from "../../model/hints";
import { memo } from "../../model/memo";
import type { CheckedMatch, OutputCheck } from "../../model/output";
import { findIgnored } from "../../pipeline/match";
import type { Conflict } from "./conflicts";
import { isClosedTo } from "./folders";

/** A longer list is no use in a config. */
const MAX_PATTERNS = 500;

/**
 * Patterns for `conflicts`, or nothing if it would take too many. They go into an option, so each is tried on all `checks`
 * that have that option.
 */
export function adviseIgnore(
  conflicts: Map<OutputCheck, Conflict[]>,
  checks: OutputCheck[],
  outputFolders: string[],
): string[] | undefined {
  const sources = new Map(checks.map((check) => [check, listOtherMatches(check, conflicts.get(check) ?? [])]));
  const verdicts = new Map<string, boolean>();
  const isHarmless = (patterns: string[]): boolean =>
    memo(verdicts, patterns.join("\0"), () => [...sources].every(([check, others]) => spares(check, others, patterns)));
  /**
   * The patterns with the first prefix that makes them harmless, if one does. The base as written comes first, so that a
   * pattern spares the globs of other bases, also those yet to be written.
   */
  function spell(patterns: string[], { base }: OutputCheck): string[] | undefined {
    const starts = base === "./" ? ["", "./"] : [base, "./", ""];
    return starts.map((start) => patterns.map((pattern) => start + pattern)).find(isHarmless);
  }
  function chooseFirst(candidates: string[], check: OutputCheck): string | undefined {
    const chosen = candidates.find((candidate) => spell([candidate], check));
    return chosen && spell([chosen], check)?.[0];
  }

  const patterns = new Set<string>();
  for (const [check, own] of conflicts) {
    const exact = new Set<string>();
    for (const conflict of own) {
      const wider = chooseFirst(listWiderPatterns(conflict), check);
      if (wider) patterns.add(wider);
      else exact.add(toExactPattern(conflict));
    }
    if (patterns.size + exact.size > MAX_PATTERNS) return undefined;
    for (const pattern of spell([...exact], check) ?? exact) patterns.add(pattern);
    // Another output of the config may come later, and would need a second paste.
    const unwritten = outputFolders.filter((folder) => !own.some(({ realPath }) => isWithin(folder, realPath)));
    for (const folder of listFoldersBelow(check, unwritten)) {
      const pattern = chooseFirst(listFolderPatterns(`${escapePattern(folder)}/*`), check);
      if (pattern) patterns.add(pattern);
    }
  }
  return [...patterns].sort();
}

/** Whether the patterns leave out none of `sources`, nor would get the warning that they were meant to. */
function spares(check: OutputCheck, sources: CheckedMatch[], patterns: string[]): boolean {
  const readings = check.folders.flatMap((base) =>
    patterns.flatMap((it) => listIgnoreRespellings(it, toSlashes(base))),
  );
  return findLeftOut(check, sources, [...patterns, ...readings]).length === 0;
}

/** Those of a glob's `matches` that the patterns leave out. */
export function findLeftOut({ base, query }: OutputCheck, matches: CheckedMatch[], patterns: string[]): CheckedMatch[] {
  const fromBase = patterns.flatMap((it) => (base && it.startsWith(base) ? [it, it.slice(base.length)] : it));
  const subpaths = matches.map(({ subpath }) => subpath);
  const ignored = findIgnored(subpaths, fromBase, query.settings.nocase);
  return matches.filter(({ subpath }) => ignored.has(subpath));
}

/** No pattern can tell a source `main-carousel.js` from `main-[hash].js`, so such a file counts as output here. */
function listOtherMatches({ matches }: OutputCheck, conflicts: Conflict[]): CheckedMatch[] {
  const output = new Set(conflicts.map(({ realPath }) => realPath));
  const masked = conflicts.filter(({ hashes }) => hashes.length > 0).map((it) => maskHashes(it.subpath, it, "\0"));
  function fits(subpath: string, mask: string): boolean {
    if (subpath.length !== mask.length) return false;
    for (let at = 0; at < mask.length; at++) if (mask[at] !== "\0" && mask[at] !== subpath[at]) return false;
    return true;
  }
  return matches.filter(({ realPath, subpath }) => !output.has(realPath) && !masked.some((it) => fits(subpath, it)));
}

/** `path` with `character` in place of each character of the conflict's hashes. */
function maskHashes(path: string, { hashes }: Conflict, character: string): string {
  const longestFirst = hashes.toSorted((a, b) => b.length - a.length);
  return longestFirst.reduce((masked, hash) => masked.replaceAll(hash, character.repeat(hash.length)), path);
}

/** A file's path from the base, with a `?` for each character of a hash. */
function toExactPattern(conflict: Conflict): string {
  return maskHashes(escapePattern(conflict.subpath), conflict, "?");
}

/** The patterns that also cover the build's next chunk or entry: its folders, the outermost first, and its name's ending. */
function listWiderPatterns(conflict: Conflict): string[] {
  const exact = toExactPattern(conflict);
  // Each component may have a `dist` of its own, as in `card/dist/card.js`.
  const outputName = /\/(dist|build|out)\//.exec(exact)?.[1];
  const ofComponents = outputName ? [`**/${outputName}/**`] : [];
  return [...ofComponents, ...listFolderPatterns(exact), ...listEndingPatterns(exact, conflict.hashes)];
}

/** `main.min.js` ends in `.min.js`, and `main-????????.js` in its hash and what follows. */
function listEndingPatterns(exact: string, hashes: string[]): string[] {
  const name = posix.basename(exact);
  const hashed = hashes.length > 0 ? /[._-]\?{2,}.*|^\?{2,}.*/.exec(name)?.[0] : undefined;
  const ending = hashed ?? /\.[^.]+\..+/.exec(name)?.[0];
  if (!ending) return [];
  const anywhere = `**/${ending === name ? "" : "*"}${ending}`;
  if (!hashed) return [anywhere, `${exact.slice(0, -name.length)}*${ending}`];
  // `*-????????.js` would hide a later `user-settings.js`. Only hexadecimal digits tell a hash from a word.
  const isHexadecimal = hashes.every((hash) => /^[\da-f]{8,}$/.test(hash));
  return isHexadecimal ? [anywhere.replace("?".repeat(8), "[0-9a-f]".repeat(8))] : [];
}

/** `a/**` and `a/b/**`, for `a/b/c.js`. */
function listFolderPatterns(path: string): string[] {
  const folders = path.split("/").slice(0, -1);
  return folders.map((_, index) => `${folders.slice(0, index + 1).join("/")}/**`);
}

/** The output folders below a glob's base that it may enter, by their paths from there. */
function listFoldersBelow({ folders: bases, query }: OutputCheck, outputFolders: string[]): string[] {
  if (!query.walked?.rest.includes("**")) return [];
  const open = outputFolders.filter((folder) => !isClosedTo(query, folder));
  const paths = bases.flatMap((base) => open.filter((it) => isWithin(base, it)).map((it) => relative(base, it)));
  return paths.filter((path) => path !== "").map((path) => toSlashes(path));
}

/** Brackets make a character literal. A backslash would be read as a separator, so `?` stands for it. */
function escapePattern(path: string): string {
  return path.replace(/[*?[{(]/g, "[$&]").replaceAll("\\", "?");
}
