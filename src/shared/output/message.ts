/* The error of a build that would write or delete what a glob matches. */

import { memo } from "../../model/memo";
import type { OutputCheck } from "../../model/output";
import { adviseIgnore, findLeftOut } from "./advice";
import type { Conflict } from "./conflicts";

/** `checks` are all globs that a change to the option `ignore` would reach. */
export function explainConflicts(conflicts: Conflict[], checks: OutputCheck[], outputFolders: string[]): string {
  const byCheck = new Map<OutputCheck, Conflict[]>();
  for (const conflict of conflicts) memo(byCheck, conflict.check, () => []).push(conflict);
  const conflicting = [...byCheck.keys()];
  const findings = [...byCheck.values()].flatMap(describe);
  const lines = [...new Set(findings), "So the build writes nothing. If that is a source, move it or the output."];

  const patterns = adviseIgnore(byCheck, checks, outputFolders);
  if (!patterns) return lines.join("\n");
  const leftOut = new Map(checks.map((check) => [check, findLeftOut(check, check.matches, patterns)]));
  const wouldBeEmpty = conflicting.some((check) => leftOut.get(check)!.length === check.matches.length);
  if (wouldBeEmpty) return lines.join("\n");

  lines.push(`If it is output, put the last line in the options of ${nameOwners(conflicting)}.`);
  const files = new Set([...leftOut.values()].flat().map(({ realPath }) => realPath));
  if (files.size > 0) lines.push("That leaves out these files on disk, so check that none is a source:");
  for (const file of files) lines.push(`  ${file}`);
  const list = new Set([...conflicts[0].check.ignoreOption, ...patterns]);
  lines.push(`ignore: [${Array.from(list, (pattern) => JSON.stringify(pattern)).join(", ")}]`);
  return lines.join("\n");
}

/** The conflicts of one glob: a line for what would be written, and one for what would be deleted. */
function describe(conflicts: Conflict[]): string[] {
  const onDisk = new Set(conflicts[0].check.matches.map(({ realPath }) => realPath));
  const written = conflicts.filter(({ deletedBy }) => !deletedBy);
  const deleted = conflicts.filter(({ deletedBy }) => deletedBy);
  const overwritten = written.filter(({ realPath }) => onDisk.has(realPath));
  const lines: string[] = [];
  function add(group: Conflict[], getThreat: (first: Conflict) => string): void {
    const [first] = group;
    if (!first) return;
    const more = group.length > 1 ? ` (and ${group.length - 1} more)` : "";
    lines.push(`${first.check.location}${getThreat(first)} ${first.realPath}${more}, which this glob matches.`);
  }
  const nameWriter = ({ reader, writer }: Conflict): string => (reader === writer ? "the build" : "another config");
  if (overwritten.length > 0) add(overwritten, (first) => `${nameWriter(first)} would overwrite`);
  else add(written, (first) => `${nameWriter(first)} would write`);
  add(deleted, ({ deletedBy }) => `${deletedBy} would delete`);
  return lines;
}

function nameOwners(checks: OutputCheck[]): string {
  const owners = checks.map(({ query }) => (query.isEntry ? "GlobEntryPlugin" : "glob-import-loader"));
  return [...new Set(owners)].join(" and of ");
}
