/* What a build writes, and where a glob looks. `rule.ts` compares the two. */

import { basename, dirname } from "node:path";
import { climb, isWithin } from "../files/paths";
import { holdsHash, type NamePatterns } from "./templates";

/** What one build writes. Its paths are real ones. It is plain data, so that it can be sent to a worker. */
export interface BuildOutput {
  /** The build is the one that expands the glob. */
  isOwn: boolean;
  /** `output.path`. It may hold `[fullhash]`. */
  folder: string;
  /** The folder that holds all that it may write, apart from its caches. */
  reach: string;
  cacheFolders: string[];
  /** The build's `context` and entries. A folder that holds one is a folder of sources. */
  sources: string[];
  names: NamePatterns;
  /** `output.clean` deletes whatever else is in the folder. */
  isCleaned: boolean;
  /** A plugin copies files into the folder, under any name. */
  copiesFiles: boolean;
  /** It is one of several configs. One that has not come by yet may write anywhere. */
  hasSiblings?: boolean;
  /** What it has written in this process. Until its assets are known there is none, and `names` is all to go by. */
  written?: WrittenFiles;
}

export interface WrittenFiles {
  /** The paths that hold no hash. */
  plain: string[];
  /** The others, as regular expressions that fit any hash. */
  hashed: string[];
  /** The scripts and stylesheets, by `getChunkStem()`. */
  stems: string[];
}

/** Where a glob looks. */
export interface GlobScope {
  importer: string;
  /** The folders that its base led to. */
  folders: string[];
  /** The folders that it names after its base, as regular expressions for their paths from there, with a final `/`. */
  namedFolders?: string[];
}

/** A glob's files, by their real paths, to be held against what the build turns out to write. */
export interface OutputCheck extends GlobScope {
  /** The glob's file, line and pattern, as they start a message. */
  location: string;
  /** The base as written. */
  base: string;
  matched: string[];
  /** What was skipped with no proof that it is output. */
  doubtful: string[];
}

export const USUAL_OUTPUT_FOLDER = /^(?:dist|build|out)$/;

/** Whether a build may write at or below one of `folders`. */
export function writesNear({ reach, cacheFolders }: BuildOutput, folders: string[]): boolean {
  const isNear = (written: string): boolean => folders.some((it) => isWithin(it, written) || isWithin(written, it));
  return isNear(reach) || cacheFolders.some(isNear);
}

/** Whether a glob's folders are known to hold output, and not just to lie near it. */
export function writesBelow(outputs: BuildOutput[], { folders, doubtful }: OutputCheck): boolean {
  const places = outputs.flatMap(({ folder, cacheFolders, written }) => [
    folder,
    ...cacheFolders,
    ...(written?.plain ?? []),
    ...(written?.stems ?? []),
  ]);
  return doubtful.length > 0 || places.some((path) => folders.some((it) => isWithin(it, path)));
}

/** The folders beside `dist/web` count too, and a hash can stand for any folder beside its own. */
export function findReach(folder: string): string {
  const outermost = USUAL_OUTPUT_FOLDER.test(basename(dirname(folder))) ? dirname(folder) : folder;
  return [...climb(outermost)].find((it) => !holdsHash(it)) ?? outermost;
}
