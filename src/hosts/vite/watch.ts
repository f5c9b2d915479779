/* Staying fresh in Vite's dev server and under `vite build --watch`: an importer is built again when its list changes. */

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import type { ViteDevServer } from "vite" with { "resolution-mode": "import" };
import { isWithin, toSlashes } from "../../model/files/paths";
import { createDependencies, listDependencies } from "../../model/host";
import { watchpack } from "../../model/libraries";
import { memo } from "../../model/memo";
import { run } from "../../model/task";
import { createDisk } from "../../shared/disk";
import { createTouchedTest, type KeptSearch } from "../../shared/watch";

export interface SearchWatcher {
  /** Keeps a search of `file`. In a build it returns a marker file, which the module of `file` must depend on. */
  add(file: string, name: string, search: KeptSearch): string | void;
  close(): void;
}

interface Searches {
  byName: Map<string, { file: string; search: KeptSearch }>;
  noteChange(path: string): void;
}

function createSearches(onStale: (file: string) => unknown, onError: (error: unknown) => void): Searches {
  const byName: Searches["byName"] = new Map();
  const changed = new Set<string>();
  let checking = Promise.resolve();

  async function check(): Promise<void> {
    if (changed.size === 0) return;
    const change = { touches: createTouchedTest(changed), disk: createDisk() };
    changed.clear();
    const stale = new Set<string>();
    // A stale search is kept, because an importer that fails to load now may load after the next change.
    for (const { file, search } of [...byName.values()]) if (!(await run(search.holdsAfter(change)))) stale.add(file);
    for (const file of stale) await onStale(file);
  }

  return {
    byName,
    noteChange(path) {
      changed.add(resolve(path));
      checking = checking.then(check).catch(onError);
    },
  };
}

export function watchInDevServer(server: ViteDevServer, onError: (error: unknown) => void): SearchWatcher {
  const { watcher, moduleGraph } = server;
  const searches = createSearches(async (file) => {
    watcher.emit("change", file);
    // The plugins of Vue and Svelte compare a changed file with what it was, and send no update if it is the same.
    const modules = /\.(?:vue|svelte)$/.test(file) ? moduleGraph.getModulesByFile(toSlashes(file)) : undefined;
    for (const module of [...(modules ?? [])].sort((a, b) => a.url.length - b.url.length))
      await server.reloadModule(module);
  }, onError);
  const knownFolders = new Set<string>();
  watcher.on("all", (_event, path) => searches.noteChange(path));
  return {
    add(file, name, search) {
      searches.byName.set(`${file} ${name}`, { file, search });
      for (const folder of search.dependencies.folders) {
        if (knownFolders.has(folder)) continue;
        knownFolders.add(folder);
        if (!isWithin(resolve(server.config.root), folder)) watcher.add(folder);
        // The watcher does not report a file that arrives while it first reads a folder.
        setTimeout(() => searches.noteChange(folder), 1000).unref();
      }
    },
    close: () => undefined,
  };
}

/**
 * Rollup and Rolldown cannot watch for a folder that is missing, and would build again after any edit in one that is
 * there. So the bases have a watcher of their own, and each importer depends on a marker file that this one rewrites.
 */
export function watchInBuild(outDir: string, onError: (error: unknown) => void): SearchWatcher {
  const folder = mkdtempSync(join(tmpdir(), "glob-import-loader-"));
  const markers = new Map<string, string>();
  const watcher = new (watchpack())({ aggregateTimeout: 20, ignored: (path) => isWithin(outDir, resolve(path)) });
  const startTime = Date.now();
  const searches = createSearches((file) => writeFileSync(markers.get(file)!, String(Date.now())), onError);
  watcher.on("aggregated", (changes: Set<string>, removals: Set<string>) =>
    [...changes, ...removals].forEach(searches.noteChange),
  );

  let pending: NodeJS.Immediate | undefined;
  function watchAll(): void {
    const all = createDependencies();
    for (const { search } of searches.byName.values()) {
      for (const [kind, path] of listDependencies(search.dependencies)) all[kind].add(path);
    }
    watcher.watch({ files: all.files, directories: all.folders, missing: all.missing, startTime });
  }
  return {
    add(file, name, search) {
      searches.byName.set(`${file} ${name}`, { file, search });
      clearImmediate(pending);
      pending = setImmediate(watchAll);
      return memo(markers, file, () => {
        const marker = join(folder, String(markers.size));
        writeFileSync(marker, "");
        return marker;
      });
    },
    close() {
      clearImmediate(pending);
      watcher.close();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
