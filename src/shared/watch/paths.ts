/* A Watchpack on the folders that were listed. It only says when to look: the disk says what has changed. */

import type { Dependencies } from "../../model/host";
import { watchpack } from "../../model/libraries";

type Watchpack = InstanceType<ReturnType<typeof watchpack>>;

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
  /** Watches these paths and no others. A folder counts without those below it. */
  watch(paths: Dependencies): void;
  close(): void;
}

// The bundler's watcher needs this long to note the same event. If a search kept it from that, it would build twice.
const SHORTEST_LULL = 5;

/**
 * `onEvents` gets the paths of a batch of events. It is also called, with none, once new paths are under watch.
 * With `onQuiet`, a batch ends at a short lull, so that work can start on it. `onQuiet` follows after the whole
 * `aggregateTimeout`, unless more events come.
 */
export function createPathWatcher(
  options: WatchOptions,
  onEvents: (paths: string[]) => void,
  onQuiet?: () => void,
): PathWatcher {
  const { aggregateTimeout = 200, poll, followSymlinks, ignored, persistent = false } = options;
  const lull = onQuiet ? Math.min(aggregateTimeout, Math.max(SHORTEST_LULL, aggregateTimeout / 4)) : aggregateTimeout;
  let quiet: NodeJS.Timeout | undefined;
  let watcher: Watchpack | undefined;
  let watched = "";
  let isWorn = false;

  function report(batch: string[], wait: number): void {
    clearTimeout(quiet);
    quiet = onQuiet && setTimeout(onQuiet, wait).unref();
    onEvents(batch);
  }

  function create(): Watchpack {
    // Watchpacks with equal options share their watchers. With a function among them, no two are equal.
    const settings = {
      aggregateTimeout: lull,
      poll,
      followSymlinks,
      persistent,
      depth: 0,
      ignored: [ignored || [], () => false].flat(),
    };
    const created = new (watchpack())(settings as object);
    const paths = new Set<string>();
    function note(path: string): void {
      clearTimeout(quiet);
      paths.add(path);
    }
    let isReady = false;
    created.on("change", (path: string, _time: unknown, _explanation: unknown, kind?: string) => {
      note(path);
      isWorn ||= isReady && Boolean(kind?.endsWith("-dir"));
    });
    created.on("remove", (path: string) => {
      note(path);
      isWorn ||= isReady;
    });
    created.on("aggregated", () => {
      const batch = [...paths];
      paths.clear();
      report(batch, aggregateTimeout - lull);
    });
    created.on("ready" as "aggregated", () => {
      isReady = true;
      report([], 0);
    });
    return created;
  }

  return {
    watch({ files, folders, missing }) {
      const wanted = [files, folders, missing].map((paths) => [...paths].sort().join("\0")).join("\n");
      if (wanted === watched && !isWorn) return;
      // Watchpack loses a folder that is renamed and made again, so after a folder came or went it is set up anew.
      if (isWorn) watcher?.close();
      if (isWorn || !watcher) watcher = create();
      [watched, isWorn] = [wanted, false];
      watcher.watch({ files, directories: folders, missing });
    },
    close() {
      clearTimeout(quiet);
      watcher?.close();
      [watcher, watched] = [undefined, ""];
    },
  };
}
