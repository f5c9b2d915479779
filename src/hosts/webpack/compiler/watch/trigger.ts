/* When the searches run again, and when a rebuild starts. They run during `aggregateTimeout`, so that they add no wait. */

import type { Compiler } from "webpack";
import { memo } from "../../../../model/memo";
import { createSearchWatcher, type KeptSearch, type WatcherSetup } from "../../../../shared/watch";

export interface RebuildTrigger {
  /** Resolves to the searches whose outcome has changed since the last build started. */
  beforeBuild(): Promise<Set<KeptSearch>>;
  afterBuild(): void;
  close(): void;
}

/** It is made during a build. */
export function createRebuildTrigger(
  compiler: Compiler,
  setup: Pick<WatcherSetup, "fs" | "getSearches" | "onChanged">,
): RebuildTrigger {
  /** For each search that has changed, the digest that it had when the last build started. */
  const stale = new Map<KeptSearch, string>();
  let checking: Promise<void> | undefined;
  let isBuilding = true;
  let isQuiet = true;
  let hasMissedEvents = false;
  let isClosed = false;
  const isIdle = (): boolean => !isClosed && !isBuilding && !compiler.watching?.running;

  const watcher = createSearchWatcher({
    ...setup,
    options: compiler.watching!.watchOptions,
    onEvents() {
      isQuiet = false;
      checkIfIdle();
    },
    onQuiet() {
      isQuiet = true;
      void rebuildIfStale();
    },
  });

  async function check(): Promise<void> {
    for (const [kept, digest] of await watcher.check()) {
      // A file may come and go again within one burst of changes.
      if (memo(stale, kept, () => digest) === kept.digest) stale.delete(kept);
    }
  }

  /** During a build, what it writes is not known yet, so events wait for its end. */
  function checkIfIdle(): void {
    hasMissedEvents = !isIdle();
    if (!hasMissedEvents) checking = check();
  }

  async function rebuildIfStale(): Promise<void> {
    await checking;
    if (!isIdle() || !isQuiet) return;
    // The end of a build sets up the watcher too.
    if (stale.size === 0) watcher.watch();
    else compiler.watching?.invalidate();
  }

  return {
    // The bundler's watcher may be the first to see a change, and a plugin may just have written sources.
    async beforeBuild() {
      isBuilding = true;
      if (!isClosed) await check();
      const changed = new Set(stale.keys());
      stale.clear();
      return changed;
    },
    afterBuild() {
      isBuilding = false;
      // By then the bundler's own watcher has started again.
      setImmediate(() => {
        if (hasMissedEvents) checkIfIdle();
        void rebuildIfStale();
      }).unref();
    },
    close() {
      isClosed = true;
      stale.clear();
      watcher.close();
    },
  };
}
