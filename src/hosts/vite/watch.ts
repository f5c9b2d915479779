/* Staying fresh in Vite's dev server and under `vite build --watch`: an importer is built again when its list changes. */

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { ResolvedConfig, ViteDevServer } from "vite" with { "resolution-mode": "import" };
import { toSlashes } from "../../model/files/paths";
import { memo } from "../../model/memo";
import { createSearchWatcher, type KeptSearch, type WatchOptions } from "../../shared/watch";

export interface ImporterWatcher {
  /** Keeps a search of `file`. In a build it returns a marker file, which the module of `file` must depend on. */
  add(file: string, search: KeptSearch): string | void;
  close(): void;
}

/** How to watch, or nothing if Vite does not. */
export function getWatchOptions({ command, server, build }: ResolvedConfig): WatchOptions | undefined {
  if (command === "serve" ? server.watch === null : !build.watch) return undefined;
  const { usePolling, interval = 100, ignored } = (command === "serve" && server.watch) || {};
  return { aggregateTimeout: 20, poll: usePolling ? interval : undefined, ignored };
}

function watchImporters(
  options: WatchOptions,
  onStale: (file: string) => unknown,
  onError: (error: unknown) => void,
): ImporterWatcher {
  const searches = new Map<string, { file: string; kept: KeptSearch }>();
  /** Unset while closed. A server that restarts closes its plugins and then uses them again. */
  let pending: NodeJS.Timeout | undefined;
  const watcher = createSearchWatcher({
    options,
    getSearches: () => Array.from(searches.values(), ({ kept }) => kept),
    onEvents: () => void check().catch(onError),
  });
  async function check(): Promise<void> {
    const stale = await watcher.check();
    if (!pending) return;
    watcher.watch();
    const files = [...searches.values()].flatMap(({ file, kept }) => (stale.has(kept) ? file : []));
    for (const file of new Set(files)) await onStale(file);
  }

  return {
    add(file, kept) {
      searches.set(`${file} ${kept.search.name}`, { file, kept });
      clearTimeout(pending);
      pending = setTimeout(watcher.watch, options.aggregateTimeout).unref();
    },
    close() {
      clearTimeout(pending);
      pending = undefined;
      watcher.close();
    },
  };
}

export function watchInDevServer(
  server: ViteDevServer,
  options: WatchOptions,
  onError: (error: unknown) => void,
): ImporterWatcher {
  async function update(file: string): Promise<void> {
    server.watcher.emit("change", file);
    // The plugins of Vue and Svelte compare a changed file with what it was, and send no update if it is the same.
    const modules = /\.(?:vue|svelte)$/.test(file) ? server.moduleGraph.getModulesByFile(toSlashes(file)) : undefined;
    for (const module of [...(modules ?? [])].sort((a, b) => a.url.length - b.url.length))
      await server.reloadModule(module);
  }
  return watchImporters(options, update, onError);
}

/** Rollup and Rolldown cannot be told to build a module again. So each importer depends on a marker file that we rewrite. */
export function watchInBuild(options: WatchOptions, onError: (error: unknown) => void): ImporterWatcher {
  const folder = mkdtempSync(join(tmpdir(), "glob-import-loader-"));
  const markers = new Map<string, string>();
  const watcher = watchImporters(options, (file) => writeFileSync(markers.get(file)!, String(Date.now())), onError);
  return {
    add(file, kept) {
      watcher.add(file, kept);
      return memo(markers, file, () => {
        const marker = join(folder, String(markers.size));
        writeFileSync(marker, "");
        return marker;
      });
    },
    close() {
      watcher.close();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
