/* The folders of output and of caches that a glob stays out of. */

import { findRealPlace, isWithin } from "../../../model/files/paths";
import type { ClosedFolder } from "../../../model/glob";
import type { GlobRequest } from "../glob-request";
import { expandBraces } from "../pattern/braces";

export function findClosedFolders({ host, importer, pattern }: GlobRequest): ClosedFolder[] {
  const { closedFolders = [], disk } = host;
  if (closedFolders.length === 0) return [];
  const isSpelled = (name: string): boolean => pattern.includes(name) && listSpelledFolders(pattern).includes(name);
  const realImporter = findRealPlace(importer, disk);
  return closedFolders.filter(({ name, realPath }) => !isWithin(realPath, realImporter) && !isSpelled(name));
}

/** The names in a pattern that stand for folders. `{js,lib}/*.css` spells `js` and `lib`, and so does `@(js|lib)/*.css`. */
export function listSpelledFolders(pattern: string): string[] {
  const segments = expandBraces(pattern).flatMap((alternative) => alternative.split("/").slice(0, -1));
  return segments.flatMap((segment) => /^@\((.*)\)$/.exec(segment)?.[1].split("|") ?? segment);
}
