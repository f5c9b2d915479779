/* Where files land, and how to look one up among thousands. */

import { basename, dirname, join } from "node:path";
import { climb, findRealPlace, toComparable } from "../../model/files/paths";
import type { Disk } from "../../model/host";
import { memo } from "../../model/memo";
import type { Asset } from "./build";

export interface PathSet {
  has(path: string): boolean;
  /** With `main.1a2b3c4d.js` in the set, this holds for `main.5e6f7a8b.js` and its licence file too. */
  hasButForHash(path: string): boolean;
  /** With `main.min.js` in the set, this holds for `main.js` and `main.dev.css` too. */
  hasButForEnding(path: string): boolean;
  hasBelow(folder: string): boolean;
}

const COMPANION_ENDING = /(?:\.map|\.LICENSE\.txt|\.gz|\.br)+$/;

export function withoutCompanionEnding(path: string): string {
  return path.replace(COMPANION_ENDING, "");
}

/** Returns a function that tells which real file a write to a path would reach, through any symlink. */
export function createLocator(disk: Disk): (path: string) => string {
  const folders = new Map<string, [real: string, links: Map<string, string>]>();
  return (path) => {
    const [folder, links] = memo(folders, dirname(path), () => {
      const real = findRealPlace(dirname(path), disk);
      return [real, new Map(disk.list(real).flatMap(({ name, target }) => (target ? [[name, target]] : [])))];
    });
    return links.get(basename(path)) ?? join(folder, basename(path));
  };
}

const sets = new WeakMap<Asset[], PathSet>();
export const getPathSet = (assets: Asset[]): PathSet => memo(sets, assets, () => createPathSet(assets));

const withoutEnding = (path: string): string => toComparable(path.replace(/\.[^\\/]*$/, "\0"));

function createPathSet(assets: Asset[]): PathSet {
  const [paths, folders] = [new Set<string>(), new Set<string>()];
  // Names have their hashes in few places, counted from the end: `.js` and `.css` make two.
  const places = new Map<string, [fromEnd: number, length: number]>();
  const withoutHash = (path: string, [fromEnd, length]: [number, number]): string => {
    const [start, end] = [path.length - fromEnd, path.length - fromEnd + length];
    return toComparable([path.slice(0, start), /^[\da-f]+$/.test(path.slice(start, end)), path.slice(end)].join("\0"));
  };
  for (const { path, hash } of assets) {
    paths.add(toComparable(path)).add(withoutEnding(hash ? path.replace(`-${hash}`, "") : path));
    if (!folders.has(toComparable(dirname(path)))) for (const it of climb(dirname(path))) folders.add(toComparable(it));
    if (!hash || !path.includes(hash)) continue;
    const place: [number, number] = [path.length - path.lastIndexOf(hash), hash.length];
    places.set(place.join(), place);
    paths.add(withoutHash(path, place));
  }
  const has = (path: string): boolean => paths.has(toComparable(path));
  return {
    has,
    hasButForHash(given) {
      const path = withoutCompanionEnding(given);
      return has(given) || has(path) || [...places.values()].some((place) => paths.has(withoutHash(path, place)));
    },
    hasButForEnding: (path) => paths.has(withoutEnding(path)),
    hasBelow: (folder) => folders.has(toComparable(folder)),
  };
}
