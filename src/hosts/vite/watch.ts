/* Staying fresh in Vite's dev server and under `vite build --watch`: a module is built again when its list changes. */

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { ResolvedConfig, ViteDevServer } from "vite" with { "resolution-mode": "import" };
import { toSlashes } from "../../model/files/paths";
import { memoize } from "../../model/memo";
import type { WatchOptions } from "../../shared/searches";

/** How to have the modules of a file built again. */
export interface Rebuilder {
  rebuild(file: string): unknown;
  /** A file that the modules of `file` must depend on for that. */
  getMarker?(file: string): string;
  close?(): void;
}

interface Polling {
  usePolling?: boolean;
  interval?: number;
  pollInterval?: number;
  ignored?: unknown;
}

/** How to watch, or nothing if Vite does not. */
export function getWatchOptions({ command, server, build }: ResolvedConfig): WatchOptions | undefined {
  if (command === "serve" ? server.watch === null : !build.watch) return undefined;
  // Rollup has the options of chokidar, and Rolldown its own. As in chokidar, the environment has the last word.
  const { chokidar, watcher } = (build.watch ?? {}) as Record<string, Polling | undefined>;
  const given: Polling = command === "serve" ? { ...server.watch } : { ...chokidar, ...watcher };
  const { CHOKIDAR_USEPOLLING: forced, CHOKIDAR_INTERVAL: interval } = process.env;
  const polls = forced === undefined ? given.usePolling : !/^(?:false|0|)$/i.test(forced);
  const poll = polls ? Number(interval) || (given.pollInterval ?? given.interval ?? 100) : undefined;
  return { aggregateTimeout: 20, poll, ignored: given.ignored };
}

export function rebuildInDevServer(server: ViteDevServer): Rebuilder {
  return {
    async rebuild(file) {
      server.watcher.emit("change", file);
      // The plugins of Vue and Svelte compare a changed file with what it was, and send no update if it is the same.
      const modules = /\.(?:vue|svelte)$/.test(file) ? server.moduleGraph.getModulesByFile(toSlashes(file)) : undefined;
      for (const module of [...(modules ?? [])].sort((a, b) => a.url.length - b.url.length))
        await server.reloadModule(module);
    },
  };
}

/** Rollup and Rolldown cannot be told to build a module again. So each importer depends on a marker file that we rewrite. */
export function rebuildByMarkers(): Rebuilder {
  const folder = mkdtempSync(join(tmpdir(), "glob-import-loader-"));
  let markers = 0;
  const getMarker = memoize<string, string>(() => {
    const marker = join(folder, String(markers++));
    writeFileSync(marker, "");
    return marker;
  });
  return {
    getMarker,
    rebuild: (file) => writeFileSync(getMarker(file), String(Date.now())),
    close: () => rmSync(folder, { recursive: true, force: true }),
  };
}
