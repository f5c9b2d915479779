/* Which searches a change on disk may touch, and so which paths to watch for them. */

import { dirname } from "node:path";
import { climb } from "../../model/files/paths";
import { createDependencies, type Dependencies, type Disk } from "../../model/host";
import { memo } from "../../model/memo";
import type { FileSystem } from "../disk";
import type { KeptSearch } from "./kept-search";
import { isSameListing, readStamp } from "./stamps";

export function listWatchedPaths(searches: KeptSearch[]): Dependencies {
  const all = createDependencies();
  for (const { dependencies } of searches) {
    for (const kind of ["files", "missing"] as const) for (const path of dependencies[kind]) all[kind].add(path);
  }
  for (const { folder } of listFolders(searches)) all.folders.add(folder);
  return all;
}

/** The searches that may now give something else, and the paths that have changed under them. */
export function findTouched(
  searches: KeptSearch[],
  now: Disk,
  fs: FileSystem,
  events: Set<string>,
): [Set<KeptSearch>, string[]] {
  const touched = new Set<KeptSearch>();
  const changed = new Set<string>();
  const note = (path: string, ...readers: KeptSearch[]): void => {
    changed.add(path);
    for (const kept of readers) touched.add(kept);
  };
  for (const { folder, disk, readers } of listFolders(searches)) {
    try {
      if (!isSameListing(disk.list(folder), now.list(folder))) note(folder, ...readers);
    } catch {
      note(folder, ...readers);
    }
  }
  const [stamps, kinds] = [new Map<string, string | undefined>(), new Map<string, unknown>()];
  for (const kept of searches) {
    for (const [file, stamp] of kept.stamps) {
      if (!stamp || events.has(file) || stamp !== memo(stamps, file, () => readStamp(file, fs))) note(file, kept);
    }
    try {
      for (const [path, kind] of kept.kinds) if (kind !== memo(kinds, path, () => now.kindOf(path))) note(path, kept);
      for (const base of kept.dependencies.folders)
        if (kept.disk!.realPath(base) !== now.realPath(base)) note(base, kept);
    } catch {
      // A path has become unreadable, which the search reports.
      touched.add(kept);
    }
  }
  return [touched, [...changed]];
}

/** Each folder that was listed at or below a base, with the searches of that base. Those of one build share a disk. */
function listFolders(searches: KeptSearch[]): { folder: string; disk: Disk; readers: KeptSearch[] }[] {
  const disks = new Map<Disk, Map<string, KeptSearch[]>>();
  for (const kept of searches) {
    const bases = memo(disks, kept.disk!, () => new Map<string, KeptSearch[]>());
    for (const base of kept.dependencies.folders) memo(bases, kept.disk!.realPath(base) ?? base, () => []).push(kept);
  }
  return [...disks].flatMap(([disk, bases]) => {
    // Most folders are siblings, which need only one climb.
    const above = new Map<string, KeptSearch[]>();
    const findReaders = (folder: string): KeptSearch[] =>
      memo(above, folder, () => [...climb(folder)].flatMap((it) => bases.get(it) ?? []));
    return [...disk.listed()]
      .map((folder) => ({ folder, disk, readers: findReaders(bases.has(folder) ? folder : dirname(folder)) }))
      .filter(({ readers }) => readers.length > 0);
  });
}
