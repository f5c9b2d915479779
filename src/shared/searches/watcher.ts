/* A Watchpack on the folders that were listed. It only says when to look: the disk says what has changed. */

import { createRequire } from "node:module";
import { dirname } from "node:path";
import { isWithin } from "../../model/files/paths";
import type { Dependencies } from "../../model/host";
import { once } from "../../model/memo";
import { stat } from "../disk";

type Watchpack = InstanceType<typeof import("watchpack")>;

export interface WatchOptions {
  aggregateTimeout?: number;
  poll?: boolean | number;
  followSymlinks?: boolean;
  /** In any form that Watchpack takes. */
  ignored?: unknown;
  /** Keep the process alive. */
  persistent?: boolean;
}

export interface PathWatcher {
  /** The folders that have been removed or made anew under watch. */
  replaced: Set<string>;
  /** Watches these paths and no others. A folder counts without those below it. */
  watch(paths: Dependencies, options: WatchOptions): void;
  close(): void;
}

// The bundler's watcher needs this long to note the same event. If a rebuild started before that, it would build twice.
const SHORTEST_WAIT = 5;
const IDENTITY_INTERVAL = 1000;

/** `onEvents` gets the paths of a batch of events. It is also called, with none, once new paths are under watch. */
export function createPathWatcher(onEvents: (paths: string[]) => void): PathWatcher {
  const replaced = new Set<string>();
  const getWatchpack = once(loadOwnWatchpack);
  let watcher: Watchpack | undefined;
  let timer: NodeJS.Timeout | undefined;
  let watched = "";
  let identities = new Map<string, string | undefined>();

  function create({ aggregateTimeout = 200, poll, followSymlinks, ignored, persistent }: WatchOptions): Watchpack {
    const wait = Math.max(aggregateTimeout, SHORTEST_WAIT);
    const settings = { aggregateTimeout: wait, poll, followSymlinks, ignored, persistent: !!persistent, depth: 0 };
    const created = new (getWatchpack())(settings as object);
    const paths: string[] = [];
    created.on("change", (path: string) => paths.push(path));
    created.on("remove", (path: string) => paths.push(path));
    created.on("aggregated", () => onEvents(paths.splice(0)));
    created.on("ready" as "aggregated", () => onEvents([]));
    // No event tells that a folder above ours has been moved away, as by a generator that swaps in its result.
    timer = setInterval(() => findReplaced().length > 0 && onEvents([]), IDENTITY_INTERVAL).unref();
    return created;
  }

  /** The system watches a folder and not its name. So one that `git checkout` has removed and made again needs a new watcher. */
  function findReplaced(): string[] {
    return [...identities].flatMap(([folder, identity]) => (identity === identify(folder) ? [] : folder));
  }

  function close(): void {
    clearInterval(timer);
    watcher?.close();
    [watcher, watched] = [undefined, ""];
  }

  return {
    replaced,
    watch({ files, folders, missing }, options) {
      const all = new Set([...folders, ...[...files, ...missing].map((path) => dirname(path))]);
      // The identities are read before the comparison, so that a swap in between is noticed now or by the timer.
      const now = new Map([...all].map((folder) => [folder, identify(folder)]));
      const gone = findReplaced();
      for (const folder of gone) replaced.add(folder);
      if (all.size === 0 || gone.length > 0) close();
      identities = now;
      const wanted = [files, folders, missing].map((paths) => [...paths].sort().join("\0")).join("\n");
      if (all.size === 0 || wanted === watched) return;
      watched = wanted;
      (watcher ??= create(options)).watch({ files, directories: folders, missing });
    },
    close,
  };
}

/** A new folder often gets the inode of the one that it replaces, but not its time of birth. */
function identify(folder: string): string | undefined {
  const stats = stat(folder);
  return stats && `${stats.ino} ${stats.birthtimeMs}`;
}

/**
 * One copy of Watchpack's modules has one system watcher for a folder, for all who use that copy. If we shared webpack's,
 * we would keep its watcher on a folder that is gone, and it would hear no more. So each of our watchers loads its own.
 */
function loadOwnWatchpack(): typeof import("watchpack") {
  const load = createRequire(__filename);
  const main = load.resolve("watchpack");
  const takeOut = (): [string, NodeJS.Module | undefined][] =>
    Object.entries(load.cache).filter(([file]) => isWithin(dirname(main), file) && delete load.cache[file]);
  const shared = takeOut();
  try {
    return load(main);
  } finally {
    takeOut();
    Object.assign(load.cache, Object.fromEntries(shared));
  }
}
