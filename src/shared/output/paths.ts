/* Where files land, and how to look one up among thousands. */

import { basename, dirname, join } from "node:path";
import { climb, findRealPlace, toComparable } from "../../model/files/paths";
import { memoize } from "../../model/memo";
import { createDisk } from "../disk";
import type { Asset } from "./build";

export interface PathSet {
  has(path: string): boolean;
  /** With `main.1a2b3c4d.js` in the set, this holds for `main.5e6f7a8b.js` and its licence file too. */
  hasButForHash(path: string): boolean;
  /** With `main.min.js` in the set, this holds for `main.js` and `main.dev.css` too. */
  hasButForEnding(path: string): boolean;
  hasBelow(folder: string): boolean;
}

export const COMPANION_ENDING = /(?:\.map|\.LICENSE\.txt|\.gz|\.br)+$/;

/** Returns a function that tells which real file an asset's name leads to from the `output` folder, through any symlink. */
export function createLocator(output: string): (name: string) => string {
  const disk = createDisk();
  const getLinks = memoize((folder: string) => new Map(disk.list(folder).map((it) => [it.name, it.target])));
  return (name) => {
    const path = join(output, name);
    const folder = findRealPlace(dirname(path), disk);
    return getLinks(folder).get(basename(path)) ?? join(folder, basename(path));
  };
}

export const getPathSet = memoize(createPathSet, new WeakMap());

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
      const path = given.replace(COMPANION_ENDING, "");
      return has(given) || has(path) || [...places.values()].some((place) => paths.has(withoutHash(path, place)));
    },
    hasButForEnding: (path) => paths.has(withoutEnding(path)),
    hasBelow: (folder) => folders.has(toComparable(folder)),
  };
}
