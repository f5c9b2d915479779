/* What the wildcards mean: a pattern against a tree of names. */

import type { Match } from "../../../model/glob";
import type { Tree } from "../tree/paths";
import { runFastGlob, type GlobOptions } from "./fast-glob";

const BY_ENDING = /^(\*\*\/)?\*([\w.-]*)$/;

/**
 * The files and folders that match any of `patterns`, which hold no braces. Only folders that a pattern can reach are
 * listed.
 */
export function glob(tree: Tree, patterns: string[], options: GlobOptions = {}): Match[] {
  // Most patterns only ask for an ending, and are done in less time than fast-glob takes to load.
  const parts = patterns.map((pattern) => BY_ENDING.exec(pattern));
  const deep = parts[0]?.[1];
  if (!options.dot && !options.nocase && !options.ignore?.length && parts.every((it) => it && it[1] === deep)) {
    return findByEnding(
      tree,
      parts.map((it) => it![2]),
      deep !== undefined,
    );
  }
  return runFastGlob(tree, patterns, options);
}

function findByEnding(tree: Tree, endings: string[], deep: boolean): Match[] {
  const found: Match[] = [];
  const folders = [""];
  for (const folder of folders) {
    for (const item of tree.list(folder)) {
      if (item.name[0] === ".") continue;
      if (deep && item.isFolder) folders.push(item.subpath);
      for (const ending of endings) {
        if (!item.name.endsWith(ending)) continue;
        found.push(item);
        break;
      }
    }
  }
  return found;
}
