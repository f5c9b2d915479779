/* What a build writes, and where a glob looks. `rule.ts` compares the two. */

import { basename, dirname } from "node:path";
import { isWithin } from "../files/paths";
import { memo } from "../memo";
import { holdsHash, type NamePatterns } from "./templates";

/** What one build writes. It is plain data, so that it can be sent to a worker. */
export interface BuildOutput {
  /** The build is the one that expands the glob. */
  isOwn: boolean;
  /** `output.path`. It may hold `[fullhash]`. */
  folder: string;
  cacheFolders: string[];
  /** The build's `context` and entries. A folder that holds one is a folder of sources. */
  sources: string[];
  names: NamePatterns;
  /** `output.clean` deletes whatever else is in the folder. */
  isCleaned: boolean;
  /** A plugin copies files into the folder, under any name. */
  copiesFiles: boolean;
  /** The build has ended once in this process, so all that it writes is known. */
  hasRun: boolean;
  /** The files that it has written in this process, apart from those that `names.certain` covers. */
  written: string[];
}

/** Where a glob looks. */
export interface GlobScope {
  importer: string;
  /** The folders that its base led to. */
  folders: string[];
  /** The folders that it names after its base, as regular expressions for their paths from there, with a final `/`. */
  namedFolders?: string[];
}

/** A glob's files, to be compared with what the build turns out to write. */
export interface OutputCheck extends GlobScope {
  /** The glob's file, line and pattern, as they start a message. */
  location: string;
  /** The base as written. */
  base: string;
  matched: string[];
  doubtful: string[];
}

/** What tells whether a glob needs an `OutputCheck`. */
export interface OutputReach {
  folders: string[];
  doubtful?: string[];
}

export const USUAL_OUTPUT_FOLDER = /^(?:dist|build|out)$/;

const outermostFolders = new Map<string, string>();

/** Whether a build may write at or below one of `folders`. */
export function writesNear({ folder, cacheFolders }: BuildOutput, folders: string[]): boolean {
  const isNear = (written: string): boolean => folders.some((it) => isWithin(it, written) || isWithin(written, it));
  return isNear(memo(outermostFolders, folder, () => findOutermostFolder(folder))) || cacheFolders.some(isNear);
}

/** The folders beside `dist/web` count too, and a hash can stand for any folder beside its own. */
function findOutermostFolder(folder: string): string {
  let outermost = USUAL_OUTPUT_FOLDER.test(basename(dirname(folder))) ? dirname(folder) : folder;
  while (holdsHash(outermost)) outermost = dirname(outermost);
  return outermost;
}
