/* Where a build writes. */

import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { attempt } from "../../model/errors";
import { climb, findRealPlace, isWithin, toComparable } from "../../model/files/paths";
import type { ClosedFolder } from "../../model/glob";
import { memoize } from "../../model/memo";
import type { GlobQuery, OutputCheck } from "../../model/output";
import { createDisk } from "../disk";

/** What a host tells of a build that is about to write. All paths are real ones. */
export interface Writes {
  /** Its output folders. */
  folders: string[];
  files: WrittenFile[];
  /** The folders in which it deletes every other file. */
  cleaned?: { folders: string[]; setting: string };
}

export interface WrittenFile {
  path: string;
  /** The parts of the path that another build may spell otherwise. */
  hashes: string[];
  /** It is copied onto itself, unchanged. */
  isInPlace?: boolean;
}

const USUAL_OUTPUT_NAMES = ["dist", "build", "out"];

/** With `output.path: "dist/a"`, all of `dist` is closed: another config may write `dist/b`. */
export function listClosedFolders(outputFolders: string[], cacheFolders: string[]): ClosedFolder[] {
  const disk = createDisk();
  const close = (folder: string, reason: string): ClosedFolder => ({
    name: basename(folder),
    realPath: findRealPlace(folder, disk),
    reason,
  });
  const above = new Set(outputFolders.flatMap((folder) => [...climb(folder)]));
  const usual = [...above].filter((folder) => USUAL_OUTPUT_NAMES.includes(basename(folder)));
  return [
    ...usual.map((folder) => close(folder, "the build's output folder")),
    ...cacheFolders.map((folder) => close(folder, "a build's cache")),
  ];
}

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

export function hasContent(file: string, content: string | Uint8Array): boolean {
  return attempt(() => readFileSync(file).equals(Buffer.from(content))) ?? false;
}

/** Every folder that holds one of the files, at any depth, in the form in which to compare it. */
export const getFoldersAbove = memoize((files: WrittenFile[]) => {
  const parents = new Set(files.map(({ path }) => dirname(path)));
  return new Set([...parents].flatMap((parent) => [...climb(parent)].map(toComparable)));
}, new WeakMap());

/** Whether a build is known to write below a glob's base, where a watcher of that base would hear of it. */
export function writesBelow({ folders: bases }: OutputCheck, { folders, files }: Writes): boolean {
  const holdsOutput = (base: string): boolean =>
    folders.some((folder) => isWithin(base, folder)) || getFoldersAbove(files).has(toComparable(base));
  return bases.some(holdsOutput);
}

/** Whether a glob reaches into an output folder, so that any new asset may be a match. */
export function mayWriteIn({ folders: bases, query }: OutputCheck, outputFolders: string[]): boolean {
  const reaches = (base: string, folder: string): boolean =>
    isWithin(folder, base) || (isWithin(base, folder) && !isClosedTo(query, folder));
  return bases.some((base) => outputFolders.some((folder) => reaches(base, folder)));
}

export function isClosedTo({ walked }: GlobQuery, folder: string): boolean {
  return walked?.closedFolders.some(({ realPath }) => isWithin(realPath, folder)) ?? false;
}
