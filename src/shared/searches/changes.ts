/* Which searches a change on disk may touch, and so which paths to watch for them. */

import { dirname } from "node:path";
import { attempt } from "../../model/errors";
import { climb } from "../../model/files/paths";
import { createDependencies, type Dependencies, type Disk, type ListedName } from "../../model/host";
import { memo, memoize } from "../../model/memo";
import type { FileSystem } from "../disk";
import type { KeptSearch } from "./kept-search";
import { readPresence, readStamp } from "./stamps";

/** Its folder's stamp when a listing was last found to hold. While the stamp stays, a `stat` spares us the reading. */
const confirmed = new WeakMap<ListedName[], string | undefined>();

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
  const [touched, changed] = [new Set<KeptSearch>(), new Set<string>()];
  const note = (path: string, ...readers: KeptSearch[]): void => {
    changed.add(path);
    for (const kept of readers) touched.add(kept);
  };
  const stampOf = memoize((path: string) => readStamp(path, fs));
  const presenceOf = memoize((path: string) => readPresence(path, now));
  const foldersWithEvents = new Set([...events].map((path) => dirname(path)));

  for (const { folder, disk, readers } of listFolders(searches)) {
    const [listing, stamp] = [disk.list(folder), stampOf(folder)];
    if (stamp && stamp === confirmed.get(listing) && !foldersWithEvents.has(folder)) continue;
    if (JSON.stringify(listing) !== attempt(() => JSON.stringify(now.list(folder)))) note(folder, ...readers);
    // Where a symlink leads may change with no change to its folder.
    else if (!listing.some(({ target }) => target)) confirmed.set(listing, stamp);
  }
  for (const kept of searches) {
    for (const [file, stamp] of kept.stamps)
      if (!stamp || events.has(file) || stamp !== stampOf(file)) note(file, kept);
    for (const [path, presence] of kept.presences) if (presence !== presenceOf(path)) note(path, kept);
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
    const findReaders = memoize((folder: string) => [...climb(folder)].flatMap((it) => bases.get(it) ?? []));
    return [...disk.listed()]
      .map((folder) => ({ folder, disk, readers: findReaders(bases.has(folder) ? folder : dirname(folder)) }))
      .filter(({ readers }) => readers.length > 0);
  });
}
