/* What the wildcards mean: a pattern against a tree of names. */

import type { Match } from "../../../model/glob";
import type { Tree } from "../tree/paths";
import { expandBraces } from "./braces";
import { runFastGlob, type GlobOptions } from "./fast-glob";
import { findPlainMatches, parsePlainPatterns } from "./plain";
import { sieve } from "./sieve";

/**
 * The files and folders that match any of `patterns`, which hold no braces. Only folders that a pattern can reach are
 * listed.
 */
export function glob(tree: Tree, given: string[], { dot, nocase, ignore = [] }: GlobOptions = {}): Match[] {
  const [patterns, ignored] = sieve(tree, given, ignore.flatMap(expandBraces));
  const steps = dot || nocase || ignored.length > 0 ? undefined : parsePlainPatterns(patterns);
  return steps ? findPlainMatches(tree, steps) : runFastGlob(tree, patterns, { dot, nocase, ignore: ignored });
}
