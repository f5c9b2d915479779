/*
 * The searches of a host that keeps running. They are watched by a watcher of our own, and run again after a change.
 * A host says how to watch, and how to rebuild an owner whose list differs. This holds no bundler.
 */

import nodeFs from "node:fs";
import { dirname } from "node:path";
import type { Disk, Search } from "../../model/host";
import { memo } from "../../model/memo";
import type { OutputCheck } from "../../model/output";
import { run } from "../../model/task";
import { createDisk, type FileSystem } from "../disk";
import { findChanges, listWatchedPaths, type DueCheck } from "./changes";
import { createKeptSearch, type KeptSearch, type Owner, type SearchHostFactory } from "./kept-search";
import { createListings } from "./listings";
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
  /**
   * Keeps a search, for the caller to run. One that fails is watched too, as the next change may mend it.
   * Without `isWatched`, which by default is whether the host watches, it is kept but never run again.
   */
  add<T>(owner: Owner, search: Search<T>, createHost: SearchHostFactory, isWatched?: boolean): KeptSearch<T>;
  /** A view of the disk for one build. Of the folders under watch, it reads only those that have changed. */
  createDisk(): Disk;
  /** Those of one file's owners, or all. */
  list(file?: string): KeptSearch[];
  /** What each of them has to hold against the build's output. */
  listChecks(): OutputCheck[];
  /** Drops the owners whose file has left the build. */
  retain(isInBuild: (file: string) => boolean): void;
  /** For the start of a build. It asks the disk, so it needs no event, and has the stale owners rebuilt. */
  check(): Promise<void>;
  /** Soon takes up the events that have waited, and watches what the searches have now read. */
  settle(): void;
  /** Stops watching until the next `settle()`. The searches stay, as a host's cached modules do. */
  close(): void;
}

// The searches of one build come one by one, and are put under watch together.
const SETTLING_TIME = 20;

/** Where the watching stands. */
type Phase =
  | { name: "closed" }
  /** Searches have run, and what they read is put under watch when the timer ends. */
  | { name: "settling"; timer: NodeJS.Timeout }
  | { name: "watching" };

export function createSearches(host: WatchingHost): Searches {
  const { fs = nodeFs } = host;
  /** The searches by their owner's file, then by its key, then by their name. */
  const files = new Map<string | undefined, Map<string, Map<string, KeptSearch>>>();
  const listings = createListings(fs);
  const watcher = createPathWatcher(onEvents);
  let phase: Phase = { name: "closed" };
  let dueCheck: DueCheck | undefined;
  /** Checks run one after another. */
  let lastCheck = Promise.resolve();
  /**
   * When the first build since the watcher's last update began. A file that is saved later may have been read too early.
   * It `isCovered` once the watcher has been given that time, and the next build then replaces it.
   */
  let buildStart: { time: number; isCovered: boolean } | undefined;

  function list(file?: string): KeptSearch[] {
    const ofFiles = file === undefined ? [...files.values()] : [files.get(file)];
    const ofOwners = ofFiles.flatMap((owners) => [...(owners?.values() ?? [])]);
    return ofOwners.flatMap((searches) => [...searches.values()]);
  }

  /** Only a watched search that has run has a digest. */
  const listWatched = (): KeptSearch[] => list().filter(({ digest }) => digest !== undefined);

  function inTurn(action: () => Promise<void>): Promise<void> {
    lastCheck = lastCheck.then(action, action);
    return lastCheck;
  }

  /** With no paths, any folder may have changed. */
  function requestCheck(paths: string[] = []): DueCheck {
    dueCheck ??= { events: new Set(), scope: "events" };
    for (const path of paths) dueCheck.events.add(path);
    if (paths.length === 0) dueCheck.scope = "everything";
    return dueCheck;
  }

  function onEvents(paths: string[]): void {
    requestCheck(paths);
    host.onEditsInNewFolders?.(paths.filter((path) => watcher.replaced.has(dirname(path))));
    inTurn(catchUp);
  }

  async function check(due: DueCheck): Promise<void> {
    const { touched, paths } = findChanges(listWatched(), listings, fs, due);
    dueCheck = undefined;
    if (paths.length > 0) host.onChanged?.(paths);

    const disk = listings.createDisk();
    const stale = new Set<Owner>();
    for (const kept of touched) {
      const { digest } = kept;
      try {
        await run(kept.runOn(disk));
      } catch {
        // The rebuild meets the same error, and reports it.
      }
      if (kept.digest !== digest) stale.add(kept.owner);
    }
    if (stale.size > 0 && host.getWatchOptions()) host.rebuild([...stale]);
  }

  /** Runs the check that is due, and watches what the searches have now read. A host that is busy settles later. */
  async function catchUp(): Promise<void> {
    if (dueCheck && !host.isBusy?.()) await check(dueCheck);
    const options = host.getWatchOptions();
    if (!options || phase.name === "closed" || host.isBusy?.()) return;
    watcher.watch(listWatchedPaths(listWatched(), listings), options, buildStart?.time);
    if (buildStart) buildStart.isCovered = true;
  }

  function enter(next: Phase): void {
    if (phase.name === "settling") clearTimeout(phase.timer);
    phase = next;
  }

  function settle(): void {
    const timer = setTimeout(() => {
      enter({ name: "watching" });
      inTurn(catchUp);
    }, SETTLING_TIME);
    if (!host.getWatchOptions()?.persistent) timer.unref();
    enter({ name: "settling", timer });
  }

  /** What a search reads is known only at its end, and events until then have passed it by. */
  function checkSoon(): void {
    requestCheck();
    settle();
  }

  return {
    list,
    createDisk: () => createDisk(fs, listings.recall),
    listChecks: () => list().flatMap(({ outputCheck }) => outputCheck ?? []),
    begin(owner) {
      files.get(owner.file)?.delete(owner.key);
    },
    add(owner, search, createHost, isWatched = host.getWatchOptions() !== undefined) {
      // A host that can be busy holds its events back, and settles by itself.
      const afterFirstRun = isWatched && !host.isBusy ? checkSoon : undefined;
      const kept = createKeptSearch(owner, search, createHost, isWatched ? fs : undefined, afterFirstRun);
      const owners = memo(files, owner.file, () => new Map<string, Map<string, KeptSearch>>());
      memo(owners, owner.key, () => new Map()).set(search.name, kept);
      return kept;
    },
    retain(isInBuild) {
      for (const file of files.keys()) if (file !== undefined && !isInBuild(file)) files.delete(file);
    },
    check() {
      if (!buildStart || buildStart.isCovered) buildStart = { time: Date.now(), isCovered: false };
      return inTurn(() => check(requestCheck()));
    },
    settle,
    close() {
      enter({ name: "closed" });
      watcher.close();
    },
  };
}
