/* Which of the files found are imported, and in what order. */

import { Problem } from "../../../model/errors";
import type { Match } from "../../../model/glob";
import { memo } from "../../../model/memo";
import type { GlobRequest } from "../glob-request";
import { sortMatches } from "./order";
import { withoutImporter, withoutRepeats, withoutUnwanted } from "./skip";

const DEFAULT_MAX_FILES = 100_000;

// Globs with the same pattern and base get the same array from the walk, so the sorted result is cached by that array.
const refined = new WeakMap<Match[], Map<string, Match[]>>();

/**
 * Turns what a search found into what is imported: without the unwanted files, in order, once each and not too many.
 * `isOneWalk` says that one pattern was matched in one folder, so only a symlink or a folder module can repeat a file.
 */
export function selectMatches(matches: Match[], rest: string, globRequest: GlobRequest, isOneWalk = false): Match[] {
  const { sort, ignoreNodeModules, maxFiles = DEFAULT_MAX_FILES } = globRequest.settings;
  if (matches.length > maxFiles) checkCount(matches, rest, maxFiles, globRequest);
  const shared = globRequest.skipped ? new Map<string, Match[]>() : memo(refined, matches, () => new Map());
  const key = [
    globRequest.kind,
    globRequest.isImportRule,
    typeof sort === "string" && sort,
    ignoreNodeModules,
    rest,
  ].join();
  const inOrder = (): Match[] => {
    const sorted = sortMatches(withoutUnwanted(matches, rest, globRequest), sort);
    return isOneWalk && !sorted.some(({ link, stem }) => link ?? stem) ? sorted : withoutRepeats(sorted, globRequest);
  };
  return withoutImporter(memo(shared, key, inOrder), globRequest);
}

/** Counts before anything is sorted, so that a refusal is quick. */
function checkCount(matches: Match[], rest: string, maxFiles: number, globRequest: GlobRequest): void {
  const quiet = { ...globRequest, skipped: undefined };
  const count = withoutImporter(withoutRepeats(withoutUnwanted(matches, rest, quiet), quiet), quiet).length;
  if (count <= maxFiles) return;
  throw new Problem(
    `it matches ${count} files, over the maxFiles limit of ${maxFiles}. Narrow the pattern, or raise "maxFiles".`,
  );
}
