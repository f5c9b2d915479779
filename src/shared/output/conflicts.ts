/* The files that a glob matches, or would match, and that a build would write or delete. */

import { basename, dirname } from "node:path";
import { isWithin, toComparable } from "../../model/files/paths";
import { once } from "../../model/memo";
import { toCheckedMatch, type CheckedMatch, type GlobQuery, type OutputCheck } from "../../model/output";
import { listSpelledFolders, predictMembers } from "../../pipeline/match";
import { getFoldersAbove, type Writes, type WrittenFile } from "./folders";
import { createFutureDisk } from "./future-disk";

/** One config of a run: its globs, and what it writes. */
export interface Build {
  checks: OutputCheck[];
  writes: Writes;
}

export interface Conflict extends CheckedMatch {
  check: OutputCheck;
  /** The build that holds the glob. */
  reader: Build;
  writer: Build;
  hashes: string[];
  /** The setting by which the file would be deleted. With none, it would be written. */
  deletedBy?: string;
}

export function findConflicts(reader: Build, builds: Build[]): Conflict[] {
  return builds.flatMap((writer) => {
    const findIn = createFinder(reader, writer);
    return reader.checks.flatMap((check) => {
      const conflicts = findIn(check);
      return writer === reader ? conflicts : conflicts.filter((it) => !isAskedFor(it));
    });
  });
}

/** Returns a function that gives the matches of one of `reader`'s globs that `writer` would write or delete. */
function createFinder(reader: Build, writer: Build): (check: OutputCheck) => Conflict[] {
  const { files, cleaned } = writer.writes;
  const getWritten = once(() => new Map(files.map((file) => [toComparable(file.path), file])));
  const findWritten = (path: string): WrittenFile | undefined => getWritten().get(toComparable(path));
  const getFutureDisk = once(() => {
    const links = reader.checks.flatMap(({ query }) => query.walked?.links ?? []);
    const paths = files.map(({ path }) => path);
    return createFutureDisk(paths, links);
  });
  const predict = (query: GlobQuery): CheckedMatch[] =>
    predictMembers(query, getFutureDisk(), (path) => findWritten(path) !== undefined).map(toCheckedMatch);

  function findFutureMatches({ folders, query, negations }: OutputCheck): CheckedMatch[] {
    const writesBelowBase = folders.some((base) => getFoldersAbove(files).has(toComparable(base)));
    const followsLinks = Boolean(query.walked?.links.length);
    const matches = writesBelowBase || followsLinks ? predict(query) : [];
    if (!negations || matches.length === 0) return matches;
    const negated = negations.queries.flatMap(predict).map(({ realPath }) => realPath);
    const excluded = new Set([...negations.files, ...negated]);
    return matches.filter(({ realPath }) => !excluded.has(realPath));
  }

  const isDeleted = (path: string): boolean => cleaned?.folders.some((folder) => isWithin(folder, path)) ?? false;

  function isAtRisk({ realPath }: CheckedMatch): boolean {
    const written = findWritten(realPath);
    return written ? !written.isInPlace : isDeleted(realPath);
  }

  return (check) => {
    const atRisk = findFutureMatches(check).concat(check.matches).filter(isAtRisk);
    const byPath = new Map(atRisk.map((match) => [match.realPath, match]));
    return Array.from(byPath.values(), (match): Conflict => {
      const written = findWritten(match.realPath);
      const deletedBy = written ? undefined : cleaned?.setting;
      return { check, reader, writer, hashes: written?.hashes ?? [], deletedBy, ...match };
    });
  };
}

/**
 * `./lib/*.js` asks for what another config writes to `lib`. But where the glob's own build writes there too, the pattern
 * is about the sources: if each of two builds took the other's bundle, both would grow for ever.
 */
function isAskedFor({ check, reader, writer, realPath }: Conflict): boolean {
  const spellsAny = (folders: string[]): boolean => folders.some((folder) => spellsFolder(check, folder));
  const holders = writer.writes.folders.filter((folder) => isWithin(folder, realPath));
  return spellsAny([dirname(realPath), ...holders]) && !spellsAny(reader.writes.folders);
}

/** Whether a pattern names `folder`, in its base or after it. A folder that holds the importer does not count. */
function spellsFolder({ folders, query }: OutputCheck, folder: string): boolean {
  if (isWithin(folder, query.importer)) return false;
  const holdsBase = folders.some((base) => isWithin(folder, base));
  const isBelowBase = folders.some((base) => isWithin(base, folder));
  return holdsBase || (isBelowBase && listSpelledFolders(query.walked?.rest ?? "").includes(basename(folder)));
}
