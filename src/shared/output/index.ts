/*
 * The rule for output below a base. It goes by paths alone and remembers nothing, so every machine builds the same.
 *
 * 1. A wildcard does not enter a cache folder, or the `dist`, `build` or `out` that holds the output (`folders.ts`).
 * 2. Every other match is a source.
 * 3. A build that would write or delete a match is refused (`conflicts.ts`), with the `ignore` that mends it (`advice.ts`).
 */

import type { OutputCheck } from "../../model/output";
import { memo } from "../../model/memo";
import { findConflicts, type Build, type Conflict } from "./conflicts";
import { explainConflicts } from "./message";

export type { Build } from "./conflicts";
export {
  createLocator,
  hasContent,
  listClosedFolders,
  mayWriteIn,
  writesBelow,
  type Writes,
  type WrittenFile,
} from "./folders";

export interface Refusal {
  message: string;
  /** The globs that it is about. */
  checks: OutputCheck[];
  /** Their matches that would be written or deleted. */
  files: string[];
}

/** Why `own` must write nothing. `others` are the other configs of its run, as far as they are known. */
export function findRefusals(own: Build, others: Build[] = []): Refusal[] {
  const builds = [own, ...others];
  const conflicts = builds.flatMap((reader) => findConflicts(reader, builds));
  if (!conflicts.some(({ reader, writer }) => reader === own || writer === own)) return [];

  // Globs that have the same `ignore` get one list, so that one paste mends them all.
  const getOption = ({ ignoreOption }: OutputCheck): string => JSON.stringify(ignoreOption);
  const byOption = new Map<string, Conflict[]>();
  for (const conflict of conflicts) memo(byOption, getOption(conflict.check), () => []).push(conflict);
  const checks = builds.flatMap((build) => build.checks);
  const outputFolders = builds.flatMap(({ writes }) => writes.folders);
  return Array.from(byOption, ([option, group]) => {
    const affected = checks.filter((check) => getOption(check) === option);
    return {
      message: explainConflicts(group, affected, outputFolders),
      checks: [...new Set(group.map(({ check }) => check))],
      files: group.map(({ realPath }) => realPath),
    };
  });
}
