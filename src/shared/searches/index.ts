/*
 * The searches of a host that keeps running. They are watched by a watcher of our own, and run again after a change.
 * A host says how to watch, and how to rebuild an owner whose list differs. This holds no bundler.
 */

import nodeFs from "node:fs";
import { dirname } from "node:path";
import type { Search } from "../../model/host";
import { memo } from "../../model/memo";
import type { OutputCheck } from "../../model/output";
import { run } from "../../model/task";
import { createDisk, type FileSystem } from "../disk";
import { findTouched, listWatchedPaths } from "./changes";
import { createKeptSearch, type KeptSearch, type Owner, type SearchHostFactory } from "./kept-search";
import { createPathWatcher, type WatchOptions } from "./watcher";

export type { KeptSearch, Owner, SearchHostFactory, WatchOptions };

export interface WatchingHost {
  fs?: FileSystem;
  /** Nothing while the host does not watch. */
  getWatchOptions(): WatchOptions | undefined;
  /** These owners would now get other files. It is told once for each change. */
  rebuild(owners: Owner[]): void;
  /** What a build writes is known only at its end, so events wait. The host then calls `settle()`. */
  isBusy?(): boolean;
  /** Told of the paths that have changed, before any search runs again. */
  onChanged?(paths: string[]): void;
  /** Told of the changes in folders that were made anew, of which the host's own watcher may hear no more. */
  onEditsInNewFolders?(paths: string[]): void;
}

export interface Searches {
  /** The owner is being built again, so its earlier searches no longer count. */
  begin(owner: Owner): void;
  /** Keeps a search, for the caller to run. One that fails is watched too, as the next change may mend it. */
  add<T>(owner: Owner, search: Search<T>, createHost: SearchHostFactory, isWatched?: boolean): KeptSearch<T>;
  /** Those of one file's owners, or all. */
  list(file?: string): KeptSearch[];
  /** What each of them has to hold against the build's output. */
  listChecks(): OutputCheck[];
  /** Drops the owners whose file has left the build. */
  retain(isInBuild: (file: string) => boolean): void;
  /** Asks the disk, so it needs no event, and has the stale owners rebuilt. */
  check(): Promise<void>;
  /** Soon takes up the events that have waited, and watches what the searches have now read. */
  settle(): void;
  /** Stops watching until the next `settle()`. The searches stay, as a host's cached modules do. */
  close(): void;
}

// The searches of one build come one by one, and are put under watch together.
const SETTLING_TIME = 20;

export function createSearches(host: WatchingHost): Searches {
  const { fs = nodeFs } = host;
  const files = new Map<string | undefined, Map<string, Map<string, KeptSearch>>>();
  const events = new Set<string>();
  const watcher = createPathWatcher((paths) => {
    for (const path of paths) events.add(path);
    hasEvents = true;
    host.onEditsInNewFolders?.(paths.filter((path) => watcher.replaced.has(dirname(path))));
    void checkAndWatch();
  });
  let hasEvents = false;
  let checking = Promise.resolve();
  /** Unset while closed. */
  let timer: NodeJS.Timeout | undefined;

  const list = (file?: string): KeptSearch[] =>
    (file === undefined ? [...files.values()] : [files.get(file) ?? []]).flatMap((owners) =>
      [...owners.values()].flatMap((searches) => [...searches.values()]),
    );
  const listWatched = (): KeptSearch[] => list().filter(({ digest }) => digest !== undefined);

  async function check(): Promise<void> {
    const now = createDisk(fs);
    const [touched, changed] = findTouched(listWatched(), now, fs, events);
    events.clear();
    hasEvents = false;
    if (changed.length > 0) host.onChanged?.(changed);
    const stale = new Set<Owner>();
    for (const kept of touched) {
      const { digest } = kept;
      try {
        await run(kept.runOn(now));
      } catch {
        // The rebuild meets the same error, and reports it.
      }
      if (kept.digest !== digest) stale.add(kept.owner);
    }
    if (stale.size > 0 && host.getWatchOptions()) host.rebuild([...stale]);
  }

  async function checkAndWatch(): Promise<void> {
    if (hasEvents && !host.isBusy?.()) await searches.check();
    const options = host.getWatchOptions();
    if (timer && options && !host.isBusy?.()) watcher.watch(listWatchedPaths(listWatched()), options);
  }

  const searches: Searches = {
    list,
    listChecks: () => list().flatMap(({ outputCheck }) => outputCheck ?? []),
    begin: (owner) => void files.get(owner.file)?.delete(owner.key),
    add(owner, search, createHost, isWatched = host.getWatchOptions() !== undefined) {
      // What a search reads is known only at its end, and events until then have passed it by.
      const kept = createKeptSearch(owner, search, createHost, isWatched ? fs : undefined, () => {
        if (!isWatched || host.isBusy) return;
        hasEvents = true;
        searches.settle();
      });
      const owners = memo(files, owner.file, () => new Map<string, Map<string, KeptSearch>>());
      memo(owners, owner.key, () => new Map()).set(search.name, kept);
      return kept;
    },
    retain(isInBuild) {
      for (const file of files.keys()) if (file !== undefined && !isInBuild(file)) files.delete(file);
    },
    check: () => (checking = checking.then(check, check)),
    settle() {
      clearTimeout(timer);
      timer = setTimeout(checkAndWatch, SETTLING_TIME);
      if (!host.getWatchOptions()?.persistent) timer.unref();
    },
    close() {
      clearTimeout(timer);
      timer = undefined;
      watcher.close();
    },
  };
  return searches;
}
