/*
 * What the watched searches found in each folder at or below a base. They all share this one record, so that none has to
 * keep the `Disk` of its own build.
 */

import { dirname } from "node:path";
import { attempt } from "../../model/errors";
import { climb } from "../../model/files/paths";
import type { Disk, ListedName } from "../../model/host";
import { memo, memoize } from "../../model/memo";
import type { CheckedMatch } from "../../model/output";
import { createDisk, type FileSystem } from "../disk";
import type { KeptSearch } from "./kept-search";
import { readStamp } from "./stamps";

export interface Listings {
  folders(): Iterable<string>;
  /** Takes over what has been listed since the last call, and forgets the folders that none of `searches` needs. */
  collect(searches: KeptSearch[]): void;
  /**
   * Holds the listings against the disk, and gives the folders that have changed. With `trustsStamps`, a folder that has
   * a stamp and no event counts as unchanged, without a `stat`.
   */
  refresh(foldersWithEvents: Set<string>, trustsStamps: boolean): string[];
  /** A view of the disk that does not read again the folders that it knows. Call `refresh()` first. */
  createDisk(): Disk;
  /** What was listed in a folder, if its stamp has not changed since. A `stat` costs a third of a reading. */
  recall(folder: string): ListedName[] | undefined;
}

interface Listing {
  /** Nothing if two searches saw different names, so that at least one of them is out of date. */
  names: ListedName[] | undefined;
  /** The folder's stamp when the names were last read. While it stays, a `stat` spares us the reading. */
  stamp?: string;
}

export function createListings(fs: FileSystem): Listings {
  const listings = new Map<string, Listing>();
  const matches = new Map<string, CheckedMatch>();
  let collectedCount = 0;

  /** Each build makes its own record of each match. Importers that were built one by one would keep as many copies. */
  function share(match: CheckedMatch): CheckedMatch {
    const known = memo(matches, match.realPath, () => match);
    return known.subpath === match.subpath ? known : match;
  }

  /** Records what a search saw in a folder. If another saw other names, neither listing is kept. */
  function note(folder: string, names: ListedName[]): void {
    const known = listings.get(folder);
    if (!known) listings.set(folder, { names });
    else if (!areEqual(known.names, names)) listings.set(folder, { names: undefined });
  }

  function collect(searches: KeptSearch[]): void {
    const isAnyNew = searches.some(({ disk }) => disk);
    if (!isAnyNew && searches.length === collectedCount) return;
    collectedCount = searches.length;

    const searchesByDisk = new Map<Disk, KeptSearch[]>();
    const collectedBefore: KeptSearch[] = [];
    for (const kept of searches) {
      const { disk, outputCheck } = kept;
      if (disk) memo(searchesByDisk, disk, () => []).push(kept);
      else collectedBefore.push(kept);
      if (disk && outputCheck) outputCheck.matches = outputCheck.matches.map(share);
      kept.disk = undefined;
    }

    const justListed = new Set<string>();
    for (const [disk, readers] of searchesByDisk) {
      const isBelowBase = createBaseTest(readers);
      for (const folder of disk.listed()) {
        if (!isBelowBase(folder)) continue;
        justListed.add(folder);
        note(folder, disk.list(folder));
      }
    }

    const isStillNeeded = createBaseTest(collectedBefore);
    for (const folder of listings.keys()) {
      if (!justListed.has(folder) && !isStillNeeded(folder)) listings.delete(folder);
    }
  }

  function refresh(foldersWithEvents: Set<string>, trustsStamps: boolean): string[] {
    const disk = createDisk(fs);
    const changed: string[] = [];
    for (const [folder, known] of listings) {
      const isQuiet = known.stamp !== undefined && !foldersWithEvents.has(folder);
      if (isQuiet && trustsStamps) continue;
      const stamp = readStamp(folder, fs);
      if (isQuiet && stamp === known.stamp) continue;

      const names = attempt(() => disk.list(folder));
      if (!areEqual(known.names, names)) changed.push(folder);
      // Where a symlink leads may change with no change to its folder.
      const hasLinks = names?.some(({ target }) => target);
      if (names) listings.set(folder, { names, stamp: hasLinks ? undefined : stamp });
      else listings.delete(folder);
    }
    if (changed.length > 0) matches.clear();
    return changed;
  }

  function recall(folder: string): ListedName[] | undefined {
    const known = listings.get(folder);
    const isUnchanged = known?.stamp !== undefined && known.stamp === readStamp(folder, fs);
    return isUnchanged ? known.names : undefined;
  }

  return {
    folders: () => listings.keys(),
    recall,
    collect,
    refresh,
    createDisk: () => createDisk(fs, (folder) => listings.get(folder)?.names),
  };
}

/** Whether a folder is the base of one of `searches`, or lies below one. */
function createBaseTest(searches: KeptSearch[]): (folder: string) => boolean {
  const bases = new Set(searches.flatMap((it) => it.realBases));
  // Most folders are siblings, which need only one climb.
  const isWithinBase = memoize((parent: string) => [...climb(parent)].some((it) => bases.has(it)));
  return (folder) => bases.has(folder) || isWithinBase(dirname(folder));
}

function areEqual(a: ListedName[] | undefined, b: ListedName[] | undefined): boolean {
  if (!a || a.length !== b?.length) return false;
  if (a === b) return true;
  return a.every(({ name, kind, target }, at) => name === b[at].name && kind === b[at].kind && target === b[at].target);
}
