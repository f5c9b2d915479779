/* Where the extension is left off, `!(main)` goes by the name that an import would use: `main` for `_main.scss`. */

import { posix } from "node:path";
import { getStem, type Match } from "../../../model/glob";
import { isSass } from "../../../model/language";
import { memo } from "../../../model/memo";
import type { Task } from "../../../model/task";
import type { GlobRequest } from "../glob-request";
import { glob } from "../pattern";
import { parseSegment } from "../pattern/dialect";
import { createPathTree } from "../tree/paths";
import { without } from "./skip";

/** Whether the last name of a pattern has a `!(…)` and no extension. */
export function goesByBareName(name: string): boolean {
  return name.includes("!(") && !parseSegment(name).includes(".");
}

/** What `search` finds for `patterns`, without the files whose bare name a `!(…)` rules out. */
export function* searchByBareNames(
  patterns: string[],
  search: (patterns: string[]) => Task<Match[]>,
  globRequest: GlobRequest,
): Task<Match[]> {
  if (!patterns.some((pattern) => pattern.includes("!("))) return yield* search(patterns);
  const groups = new Map<string | undefined, string[]>();
  for (const pattern of patterns) {
    const name = posix.basename(pattern);
    memo(groups, goesByBareName(name) ? name : undefined, () => []).push(pattern);
  }
  const matches: Match[][] = [];
  for (const [name, group] of groups) {
    const found = yield* search(group);
    matches.push(name ? keepFitting(found, name, globRequest) : found);
  }
  return matches.flat();
}

function keepFitting(matches: Match[], name: string, globRequest: GlobRequest): Match[] {
  const listNames = (match: Match): string[] => {
    const stem = posix.basename(getStem(match));
    if (!isSass(globRequest.kind)) return [stem];
    const imported = stem.replace(/\.import$/, "");
    // A pattern that starts with something else, as `_!(main)` does, has its own say on the `_`.
    return name.startsWith("!(") ? [imported, imported.replace(/^_(?=.)/, "")] : [imported];
  };
  const tree = createPathTree(matches.flatMap(listNames));
  const fitting = new Set(glob(tree, [name], { dot: true, nocase: globRequest.settings.nocase }).map((it) => it.name));
  const isRuledOut = (match: Match): boolean => !listNames(match).every((it) => fitting.has(it));
  return without(matches, isRuledOut, 'left out by "!(…)"', globRequest);
}
