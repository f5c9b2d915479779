/*
 * For hosts that keep running. A search is kept with what it read, and run again when a change on disk may affect it.
 */

import { createHash } from "node:crypto";
import { dirname } from "node:path";
import { isWithin } from "../model/files/paths";
import {
  createDependencies,
  listDependencies,
  type Dependencies,
  type DirectoryEntry,
  type Disk,
  type Search,
  type SearchHost,
} from "../model/host";
import { memo } from "../model/memo";
import type { Task } from "../model/task";

/**
 * Makes a host for one run of a search. A file that matters only by being there, and not by its content, is reported to
 * `dependOnPresence`.
 */
export type SearchHostFactory = (
  disk: Disk,
  depend: SearchHost["depend"],
  dependOnPresence: (file: string) => void,
) => SearchHost;

export interface KeptSearch {
  /** A hash of its outcome. */
  digest: string;
  dependencies: Dependencies;
  /** Whether its outcome is still the same. */
  holdsAfter(change: Change): Task<boolean>;
  /** After `holdsAfter()` has said no: the new outcome, if `search` on `disk` would only repeat that run. */
  takeOutcome<T>(search: Search<T>, disk: Disk): T | undefined;
}

/** What a watcher saw. */
export interface Change {
  /** Whether something may have happened at this path or below it. */
  touches(path: string): boolean;
  /** Every search is to run again, because something other than the disk has changed, such as what counts as output. */
  isSweeping?: boolean;
  /** Whether the watcher would have reported a change at this path. If not, the disk is asked. */
  isWatched?(path: string): boolean;
  /** When the watcher last saw something happen in a folder or below it, if it watches all of that. */
  lastEventIn?(folder: string): number | undefined;
  /** A time before anything was read from `disk`. */
  startTime?: number;
  /** The disk as it is now. */
  disk: Disk;
}

/** Runs a search, and keeps it. If it fails, what it read up to then goes to `host`. */
export function* keepSearch<T>(
  search: Search<T>,
  host: SearchHost,
  createSearchHost: SearchHostFactory,
): Task<[T, KeptSearch]> {
  const kept = createKeptSearch(search, createSearchHost);
  try {
    return [yield* kept.runOn(host.disk), kept];
  } catch (error) {
    for (const [kind, path] of listDependencies(kept.dependencies)) host.depend(kind, path);
    throw error;
  }
}

function createKeptSearch<T>(
  search: Search<T>,
  createSearchHost: SearchHostFactory,
): KeptSearch & { runOn(disk: Disk): Task<T> } {
  let seen: Disk;
  let present: Set<string>;
  let newOutcome: unknown;

  const mayDiffer = (change: Change): boolean => {
    const { touches, isWatched = () => true, disk } = change;
    const { files, folders, missing } = kept.dependencies;
    return (
      [...files].some(touches) ||
      [...missing].some((path) => touches(path) || (!isWatched(path) && disk.realPath(path) !== seen.realPath(path))) ||
      [...present].some((file) => touches(file) && disk.kindOf(file) !== "file") ||
      [...folders].some((folder) => (touches(folder) || !isWatched(folder)) && listingsDiffer(folder, seen, change))
    );
  };

  const kept = {
    digest: "",
    dependencies: createDependencies(),
    *runOn(disk: Disk): Task<T> {
      const dependencies = (kept.dependencies = createDependencies());
      [seen, present] = [disk, new Set()];
      const outcome = yield* search.run(
        createSearchHost(
          disk,
          (kind, path) => dependencies[kind].add(path),
          (file) => present.add(file),
        ),
      );
      kept.digest = createHash("sha256").update(search.summarize(outcome)).digest("base64");
      return outcome;
    },
    *holdsAfter(change: Change): Task<boolean> {
      if (!change.isSweeping && !mayDiffer(change)) return true;
      const before = kept.digest;
      try {
        const outcome = yield* kept.runOn(change.disk);
        newOutcome = kept.digest === before ? undefined : outcome;
        return kept.digest === before;
      } catch {
        // A search that now fails is stale. The rebuild meets the same error, and reports it.
        return false;
      }
    },
    takeOutcome<Outcome>({ inputs }: Search<Outcome>, disk: Disk): Outcome | undefined {
      const isRepeat = disk === seen && inputs.every((input, at) => input === search.inputs[at]);
      const outcome = isRepeat ? (newOutcome as Outcome | undefined) : undefined;
      newOutcome = undefined;
      return outcome;
    },
  };
  return kept;
}

const comparisons = new WeakMap<Disk, WeakMap<Disk, Map<string, boolean>>>();

/** Whether anything came or went in the folders at and below `base` that were listed `before`. An edit is no such change. */
function listingsDiffer(base: string, before: Disk, change: Change): boolean {
  const now = change.disk;
  const known = memo(
    memo(comparisons, now, () => new WeakMap()),
    before,
    () => new Map<string, boolean>(),
  );
  return memo(known, base, () => {
    const root = before.realPath(base);
    try {
      if (!root || root !== now.realPath(base)) return true;
      return [...before.listed()].some(
        (folder) => isWithin(root, folder) && !isListingCurrent(folder, before.list(folder), change),
      );
    } catch {
      return true;
    }
  });
}

/** When each listing was last found right, with the watcher already on its folder. */
const confirmations = new WeakMap<DirectoryEntry[], number>();

/** Lists the folder again, unless the watcher has seen nothing there since the listing was last confirmed. */
function isListingCurrent(folder: string, listing: DirectoryEntry[], change: Change): boolean {
  const lastEvent = change.lastEventIn?.(folder);
  const isQuiet = (lastEvent ?? Infinity) < (confirmations.get(listing) ?? 0) && !change.touches(folder);
  if (isQuiet) return true;
  if (!isSameListing(listing, change.disk.list(folder))) return false;
  // Where a symlink leads may change with no event in its folder.
  if (lastEvent !== undefined && !listing.some(({ target }) => target))
    confirmations.set(listing, change.startTime ?? 0);
  return true;
}

export function isSameListing(a: DirectoryEntry[], b: DirectoryEntry[]): boolean {
  return (
    a.length === b.length &&
    a.every(({ name, kind, target }, at) => name === b[at].name && kind === b[at].kind && target === b[at].target)
  );
}

/** Returns a test for the paths that are one of `changed`, or hold one. */
export function createTouchedTest(changed: Iterable<string>): Change["touches"] {
  const touched = new Set<string>();
  for (let path of changed) for (; !touched.has(path); path = dirname(path)) touched.add(path);
  return (path) => touched.has(path);
}
