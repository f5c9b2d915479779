/* Rollup and Rolldown cannot be told to build a module again. So each importer depends on a marker file that we rewrite. */

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { memo } from "../../model/memo";
import type { WatchSettings } from "./api";

export interface Markers {
  get(file: string): string;
  /** Rewrites a file's marker, if it has one. */
  change(file: string): void;
  close(): void;
}

const PREFIX = "glob-import-loader-markers-";
const ANY_MARKER = new RegExp(`[\\\\/]${PREFIX}\\w+[\\\\/]\\d+$`);

export function createMarkers(): Markers {
  const markers = new Map<string, string>();
  let folder: string | undefined;

  function create(): string {
    folder ??= mkdtempSync(join(tmpdir(), PREFIX));
    const marker = join(folder, String(markers.size));
    writeFileSync(marker, "");
    return marker;
  }

  return {
    get: (file) => memo(markers, file, create),
    change(file) {
      const marker = markers.get(file);
      if (marker) writeFileSync(marker, String(Date.now()));
    },
    close() {
      if (folder) rmSync(folder, { recursive: true, force: true });
      folder = undefined;
      markers.clear();
    },
  };
}

/** Changes a watcher's settings so that they let the markers through, as `include: "src/**"` does not. */
export function admitMarkers(settings: WatchSettings): void {
  const included = [settings.include ?? []].flat();
  if (included.length > 0) settings.include = [...included, ANY_MARKER];
  const { chokidar } = settings;
  if (chokidar?.ignored) settings.chokidar = { ...chokidar, ignored: [chokidar.ignored, `!**/${PREFIX}*/*`].flat() };
}
