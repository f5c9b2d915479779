/* Which of the files found are imported, and in what order. */

import { Problem } from "../../../model/errors";
import type { Match } from "../../../model/glob";
import type { GlobRequest } from "../glob-request";
import { sortMatches } from "./order";
import { withoutImporter, withoutRepeats } from "./skip";

const DEFAULT_MAX_FILES = 100_000;

/**
 * Turns the wanted files into what is imported: in order, once each and not too many.
 * `isOneWalk` says that one pattern was matched in one folder, so only a symlink or a folder module can repeat a file.
 */
export function selectMatches(wanted: Match[], globRequest: GlobRequest, isOneWalk = false): Match[] {
  // The count comes before the sorting, so that a refusal is quick.
  checkCount(wanted, globRequest);
  const sorted = sortMatches(wanted, globRequest.settings.sort);
  const staysAsItIs = globRequest.keepsRepeats || (isOneWalk && !sorted.some(({ link, stem }) => link ?? stem));
  return withoutImporter(staysAsItIs ? sorted : withoutRepeats(sorted, globRequest), globRequest);
}

/** Throws if more files would be imported than `maxFiles` allows. */
function checkCount(matches: Match[], globRequest: GlobRequest): void {
  const { maxFiles = DEFAULT_MAX_FILES } = globRequest.settings;
  if (matches.length <= maxFiles) return;
  const quiet = { ...globRequest, skipped: undefined };
  const count = withoutImporter(withoutRepeats(matches, quiet), quiet).length;
  if (count <= maxFiles) return;
  throw new Problem(
    `it matches ${count} files, over the maxFiles limit of ${maxFiles}. Narrow the pattern, or raise "maxFiles".`,
  );
}
