/* Which of the files found are imported, and in what order. */

import { Problem } from "../../../model/errors";
import type { Match } from "../../../model/glob";
import { memo } from "../../../model/memo";
import type { Query } from "../glob-request";
import { sortMatches } from "./order";
import { withoutImporter, withoutRepeats, withoutUnwanted } from "./skip";

const DEFAULT_MAX_FILES = 100_000;

// Globs that share a walk share its array, which lives no longer than their compilation.
const refined = new WeakMap<Match[], Map<string, Match[]>>();

/** Turns what a search found into what is imported: wanted, in order, once each and not too many.
 * `isOneWalk` says that only a symlink or a folder's index file could lead to a file twice. */
export function refine(matches: Match[], rest: string, query: Query, isOneWalk = false): Match[] {
  const { sort, ignoreNodeModules, maxFiles = DEFAULT_MAX_FILES } = query.settings;
  if (matches.length > maxFiles) checkCount(matches, rest, maxFiles, query);
  const shared = query.skipped ? new Map<string, Match[]>() : memo(refined, matches, () => new Map());
  const key = [query.kind, query.isImportRule, typeof sort === "string" && sort, ignoreNodeModules, rest].join();
  const inOrder = (): Match[] => {
    const sorted = sortMatches(withoutUnwanted(matches, rest, query), sort);
    return isOneWalk && !sorted.some(({ link, stem }) => link ?? stem) ? sorted : withoutRepeats(sorted, query);
  };
  return withoutImporter(memo(shared, key, inOrder), query);
}

/** Counts before anything is sorted, so that a refusal is quick. */
function checkCount(matches: Match[], rest: string, maxFiles: number, query: Query): void {
  const quiet = { ...query, skipped: undefined };
  const count = withoutImporter(withoutRepeats(withoutUnwanted(matches, rest, quiet), quiet), quiet).length;
  if (count <= maxFiles) return;
  throw new Problem(
    `it matches ${count} files, over the maxFiles limit of ${maxFiles}. Narrow the pattern, or raise "maxFiles".`,
  );
}
