/* A Watchpack on the folders that were listed. It only says when to look: the disk says what has changed. */

import { dirname } from "node:path";
import type { Dependencies } from "../../model/host";
import { watchpackFactory } from "../../model/libraries";
import { once } from "../../model/memo";
import { createFolderIdentities } from "./identities";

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
  /**
   * Watches these paths and no others. A folder counts without those below it. Of a path that is new to the watcher,
   * the changes since `startTime` are reported too.
   */
  watch(paths: Dependencies, options: WatchOptions, startTime: number | undefined): void;
  close(): void;
}

/** A Watchpack at work. */
interface Session {
  watchpack: Watchpack;
  /** Looks for folders that were swapped, of which Watchpack says nothing. */
  timer: NodeJS.Timeout;
  paths?: Dependencies;
}

// The bundler's watcher needs this long to note the same event. If a rebuild started before that, it would build twice.
const SHORTEST_WAIT = 5;
const IDENTITY_INTERVAL = 1000;

/** `onEvents` gets the paths of a batch of events. It is also called, with none, once new paths are under watch. */
export function createPathWatcher(onEvents: (paths: string[]) => void): PathWatcher {
  const replaced = new Set<string>();
  const identities = createFolderIdentities();
  // A copy of Watchpack has one system watcher for a folder, for all who use that copy. If we shared one with webpack or
  // with another of our watchers, we would keep its watcher on a folder that is gone, and it would hear no more.
  const getOwnWatchpack = once(() => watchpackFactory()());
  let session: Session | undefined;

  /** Watchpack asks this of each path that the system names, also of a folder that it goes on to think unchanged. */
  function noteMention(path: string): false {
    identities.suspect(path);
    return false;
  }

  function start({ aggregateTimeout = 200, poll, followSymlinks, ignored, persistent = false }: WatchOptions): Session {
    const settings = {
      aggregateTimeout: Math.max(aggregateTimeout, SHORTEST_WAIT),
      poll,
      followSymlinks,
      ignored: [noteMention, ignored || []].flat(),
      persistent,
      depth: 0,
    };
    const Watchpack = getOwnWatchpack();
    const watchpack = new Watchpack(settings as object);
    const paths: string[] = [];
    watchpack.on("change", (path: string) => paths.push(path));
    watchpack.on("remove", (path: string) => paths.push(path));
    watchpack.on("aggregated", () => onEvents(paths.splice(0)));
    watchpack.on("ready" as "aggregated", () => onEvents([]));
    const timer = setInterval(() => {
      if (identities.isAnyReplaced()) onEvents([]);
    }, IDENTITY_INTERVAL);
    return { watchpack, timer: timer.unref() };
  }

  function close(): void {
    clearInterval(session?.timer);
    session?.watchpack.close();
    session = undefined;
  }

  function watch(paths: Dependencies, options: WatchOptions, startTime: number | undefined): void {
    const { files, folders, missing } = paths;
    const allFolders = new Set(folders);
    for (const path of [...files, ...missing]) allFolders.add(dirname(path));

    const justReplaced = identities.update(allFolders);
    for (const folder of justReplaced) replaced.add(folder);
    // The system watches a folder and not its name. So one that `git checkout` has made again needs a new watcher.
    if (allFolders.size === 0 || justReplaced.some((it) => allFolders.has(it))) close();
    if (allFolders.size === 0 || areSamePaths(paths, session?.paths)) return;

    session ??= start(options);
    session.paths = paths;
    session.watchpack.watch({ files, directories: folders, missing, startTime });
  }

  return { replaced, watch, close };
}

function areSamePaths(a: Dependencies, b: Dependencies | undefined): boolean {
  return (["files", "folders", "missing"] as const).every((kind) => {
    return a[kind].size === b?.[kind].size && [...a[kind]].every((path) => b[kind].has(path));
  });
}
