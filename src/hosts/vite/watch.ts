/* Staying fresh in Vite's dev server and under `vite build --watch`. */

import type { ResolvedConfig, ViteDevServer } from "vite" with { "resolution-mode": "import" };
import { toSlashes } from "../../model/files/paths";
import type { WatchOptions } from "../../shared/searches";
import type { WatchSettings } from "../rollup/api";
import { admitMarkers, excludesMarkers } from "../rollup/markers";
import { toWatchOptions } from "../rollup/watch-options";

/** How to watch, or nothing if Vite does not. */
export function getWatchOptions({ command, server, build, root }: ResolvedConfig): WatchOptions | undefined {
  if (command === "serve") return server.watch === null ? undefined : toWatchOptions({ ...server.watch }, root);
  if (!build.watch) return undefined;
  const { chokidar, watcher } = build.watch as WatchSettings;
  return toWatchOptions({ ...chokidar, ...watcher }, root);
}

export function admitViteMarkers(config: ResolvedConfig): void {
  listWatchSettings(config).forEach(admitMarkers);
}

export function excludesViteMarkers(config: ResolvedConfig): boolean {
  return listWatchSettings(config).some(excludesMarkers);
}

/** Vite hands these settings to the bundler's watcher, the server's under `experimental.bundledDev`. */
function listWatchSettings(config: ResolvedConfig): WatchSettings[] {
  const builds = [config, ...Object.values(config.environments ?? {})].map(({ build }) => build);
  const all = [config.server.watch, ...builds.flatMap((build) => [build.watch, build.rollupOptions.watch])];
  return [...new Set(all)].filter((settings) => settings && typeof settings === "object") as WatchSettings[];
}

/** A server closes its watcher before it calls `closeBundle`. */
export function isClosed({ watcher }: ViteDevServer): boolean {
  return (watcher as { closed?: boolean }).closed !== false;
}

export async function rebuildInDevServer(server: ViteDevServer, file: string): Promise<void> {
  server.watcher.emit("change", file);
  // The plugins of Vue and Svelte compare a changed file with what it was, and send no update if it is the same.
  if (!/\.(?:vue|svelte)$/.test(file)) return;
  const modules = [...(server.moduleGraph.getModulesByFile(toSlashes(file)) ?? [])];
  for (const module of modules.sort((a, b) => a.url.length - b.url.length)) await server.reloadModule(module);
}
