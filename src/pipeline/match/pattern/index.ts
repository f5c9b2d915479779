/* What the wildcards mean: a pattern against a tree of names. */

import type { Match } from "../../../model/glob";
import { createPathTree, type Tree } from "../tree/paths";
import { expandBraces } from "./braces";
import { runFastGlob, type GlobOptions } from "./fast-glob";
import { findPlainMatches, parsePlainPatterns } from "./plain";

/** fast-glob tries each pattern on each name, which takes seconds for a sequence such as `{0001..9999}.png`. */
const MANY_PATTERNS = 100;

/**
 * The files and folders that match any of `patterns`, which hold no braces. Only folders that a pattern can reach are
 * listed.
 */
export function glob(tree: Tree, patterns: string[], options: GlobOptions = {}): Match[] {
  const { dot, nocase } = options;
  const ignore = (options.ignore ?? []).flatMap(expandBraces);
  // Only fast-glob stays out of an ignored folder, so it gets all but the longest lists.
  const skipsIgnoredFolders = ignore.length > 0 && patterns.length <= MANY_PATTERNS;
  const needsFastGlob = dot || nocase || skipsIgnoredFolders;
  const steps = needsFastGlob ? undefined : parsePlainPatterns(patterns);
  if (!steps) return runFastGlob(tree, patterns, { dot, nocase, ignore });

  const matches = findPlainMatches(tree, steps);
  if (ignore.length === 0) return matches;
  // The plain matcher knows no `ignore`, so fast-glob applies that to a tree of the matches alone.
  const ofMatches = createPathTree(matches.map(({ subpath }) => subpath));
  const kept = new Set(runFastGlob(ofMatches, ["**/*"], { dot: true, ignore }).map(({ subpath }) => subpath));
  return matches.filter(({ subpath }) => kept.has(subpath));
}
