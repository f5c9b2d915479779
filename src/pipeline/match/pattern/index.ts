/* What the wildcards mean: a pattern against a tree of names. */

import type { Match } from "../../../model/glob";
import type { Tree } from "../tree/paths";
import { runFastGlob, type GlobOptions } from "./fast-glob";
import { findPlainMatches, parsePlainPatterns } from "./plain";

/**
 * The files and folders that match any of `patterns`, which hold no braces. Only folders that a pattern can reach are
 * listed.
 */
export function glob(tree: Tree, patterns: string[], options: GlobOptions = {}): Match[] {
  const hasOptions = options.dot || options.nocase || options.ignore?.length;
  const steps = hasOptions ? undefined : parsePlainPatterns(patterns);
  return steps ? findPlainMatches(tree, steps) : runFastGlob(tree, patterns, options);
}
