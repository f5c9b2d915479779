/*
 * For hosts that keep running: a watcher of our own on what the searches read. It runs again those that a change may
 * touch, and tells which of them now give another list.
 */

import nodeFs from "node:fs";
import { dirname } from "node:path";
import { climb } from "../../model/files/paths";
import { createDependencies, type Disk } from "../../model/host";
import { memo } from "../../model/memo";
import { run } from "../../model/task";
import type { FileSystem } from "../disk";
import type { KeptSearch } from "./kept-search";
import { createPathWatcher, type WatchOptions } from "./paths";
import { createDiskViews, isSameListing, readStamp } from "./stamps";

export { createKeptSearch, type KeptSearch, type SearchHostFactory } from "./kept-search";
export { createPathWatcher, type WatchOptions } from "./paths";
export { isSameListing } from "./stamps";

export interface WatcherSetup {
  options: WatchOptions;
  fs?: FileSystem;
  getSearches(): KeptSearch[];
  /** Something may have changed, so it is time to call `check()`. */
  onEvents(): void;
  /** No more has happened for `aggregateTimeout`. With this, `onEvents` comes well before then. */
  onQuiet?(): void;
  /** Told of the paths that have changed, before any search runs again. */
  onChanged?(paths: string[]): void;
}

export interface SearchWatcher {
  /** Asks the disk, so it needs no event. Resolves to the searches whose outcome has just changed, each with its old digest. */
  check(): Promise<Map<KeptSearch, string>>;
  /** Watches what the searches have now read. */
  watch(): void;
  /** Stops until the next `watch()`. */
  close(): void;
}

export function createSearchWatcher({
  options,
  fs = nodeFs,
  getSearches,
  onEvents,
  onQuiet,
  onChanged,
}: WatcherSetup): SearchWatcher {
  const events = new Set<string>();
  const onBatch = (batch: string[]): void => {
    for (const path of batch) events.add(path);
    onEvents();
  };
  const paths = createPathWatcher(options, onBatch, onQuiet);
  const viewDisk = createDiskViews(fs);
  let checking: Promise<unknown> = Promise.resolve();

  async function check(): Promise<Map<KeptSearch, string>> {
    const now = viewDisk(new Set([...events].map((path) => dirname(path))));
    const [touched, changed] = findTouched(getSearches(), now, fs, events);
    events.clear();
    if (changed.length > 0) onChanged?.(changed);
    const stale = new Map<KeptSearch, string>();
    for (const kept of touched) {
      const { digest } = kept;
      try {
        await run(kept.runOn(now));
      } catch {
        // The rebuild meets the same error, and reports it.
      }
      if (kept.digest !== digest) stale.set(kept, digest);
    }
    return stale;
  }

  return {
    check: () => (checking = checking.then(check, check)),
    watch() {
      const searches = getSearches();
      const all = createDependencies();
      for (const { dependencies } of searches) {
        for (const kind of ["files", "missing"] as const) for (const path of dependencies[kind]) all[kind].add(path);
      }
      for (const { folder } of listFolders(searches)) all.folders.add(folder);
      paths.watch(all);
    },
    close: paths.close,
  };
}

/** The searches that may now give something else, and the paths that have changed under them. */
function findTouched(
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
        if (kept.disk.realPath(base) !== now.realPath(base)) note(base, kept);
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
    const bases = memo(disks, kept.disk, () => new Map<string, KeptSearch[]>());
    for (const base of kept.dependencies.folders) memo(bases, kept.disk.realPath(base) ?? base, () => []).push(kept);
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
