/*
 * Rollup and Rolldown cannot be told to build a module again. So each importer depends on a marker file that we rewrite.
 * Where that would not be heard, the importer itself gets a new time.
 */

import { existsSync, mkdtempSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { toSlashes } from "../../model/files/paths";
import { anymatch } from "../../model/libraries";
import type { WatchSettings } from "./api";

export interface Markers {
  get(file: string): string;
  /** Has a file built again, if it has a marker. */
  change(file: string): void;
  /** Whether a file has a marker of which the tool would not hear. */
  isUnheard(file: string): boolean;
  close(): void;
}

const PREFIX = "glob-import-loader-markers-";
const ANY_MARKER = new RegExp(`[\\\\/]${PREFIX}\\w+[\\\\/]\\d+$`);

export function createMarkers(areIgnored: () => boolean): Markers {
  const markers = new Map<string, string>();
  let folder: string | undefined;
  let count = 0;

  function get(file: string): string {
    const known = markers.get(file);
    if (known && existsSync(known)) return known;
    // The system may clean its temporary folder. The tool would not hear of a marker that is made again in the same place.
    if (!folder || !existsSync(folder)) folder = mkdtempSync(join(tmpdir(), PREFIX));
    const marker = join(folder, String(count));
    count += 1;
    writeFileSync(marker, "");
    markers.set(file, marker);
    return marker;
  }

  function isUnheard(file: string): boolean {
    const marker = markers.get(file);
    return marker !== undefined && (areIgnored() || !existsSync(marker));
  }

  function change(file: string): void {
    const marker = markers.get(file);
    if (!marker) return;
    const now = new Date();
    if (!isUnheard(file)) writeFileSync(marker, now.toISOString());
    else if (existsSync(file)) utimesSync(file, now, now);
  }

  function close(): void {
    if (folder) rmSync(folder, { recursive: true, force: true });
    folder = undefined;
    markers.clear();
  }

  return { get, change, isUnheard, close };
}

/** Changes a watcher's settings so that they let the markers through, as `include: "src/**"` does not. */
export function admitMarkers(settings: WatchSettings): void {
  const included = [settings.include ?? []].flat();
  if (included.length > 0) settings.include = [...included, ANY_MARKER];
  const { chokidar } = settings;
  if (chokidar?.ignored) settings.chokidar = { ...chokidar, ignored: [chokidar.ignored, `!**/${PREFIX}*/*`].flat() };
}

/** Whether a pattern for the project's own `tmp` folder covers the system's too. `exclude` takes no exception. */
export function excludesMarkers({ exclude }: WatchSettings): boolean {
  if (!exclude) return false;
  const marker = toSlashes(join(tmpdir(), `${PREFIX}a`, "0"));
  return anymatch()(exclude, null, { dot: true })(marker);
}
