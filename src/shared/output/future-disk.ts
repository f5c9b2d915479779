import { basename, dirname } from "node:path";
import { climb, findRealPlace } from "../../model/files/paths";
import type { Disk, ListedName } from "../../model/host";
import { memo, memoize } from "../../model/memo";
import { createDisk } from "../disk";

/**
 * The disk as it will be once `files` are written. It lists only the folders on the way to those and to `links`, so a
 * search of it is quick however much lies below its base.
 */
export function createFutureDisk(files: string[], links: string[]): Disk {
  const disk = createDisk();
  const kinds = new Map<string, "file" | "folder">(files.map((file) => [file, "file"]));
  for (const parent of new Set([...files, ...links].map((path) => dirname(path)))) {
    for (const folder of climb(parent)) kinds.set(folder, "folder");
  }
  const added = new Map<string, ListedName[]>();
  for (const [path, kind] of kinds) {
    const isRoot = dirname(path) === path;
    if (!isRoot) memo(added, dirname(path), () => []).push({ name: basename(path), kind });
  }

  function list(folder: string): ListedName[] {
    if (kinds.get(folder) !== "folder") return [];
    const present = disk.list(folder);
    const names = new Set(present.map(({ name }) => name));
    return [...present, ...(added.get(folder) ?? []).filter(({ name }) => !names.has(name))];
  }

  function realPath(path: string): string | undefined {
    const place = findRealPlace(path, disk);
    return kinds.has(place) ? place : disk.realPath(path);
  }

  return {
    ...disk,
    list: memoize(list),
    realPath,
    kindOf: (path) => disk.kindOf(path) ?? kinds.get(findRealPlace(path, disk)),
  };
}
