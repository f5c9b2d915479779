/* The setting `ignore`, where no walk of the base applies it. */

import { dirname, isAbsolute, relative } from "node:path";
import { climb, isWithin, toSlashes } from "../../../model/files/paths";
import type { Match } from "../../../model/glob";
import type { Options } from "../../../model/options";
import { withSlashes } from "../../syntax/specifier";
import { getGlobOptions, type GlobRequest } from "../glob-request";
import { glob } from "../pattern";
import { createPathTree } from "../tree/paths";

/** Those of `paths` that the patterns leave out. */
export function findIgnored(paths: string[], ignore: string[], nocase: boolean | undefined): Set<string> {
  const ignored = new Set(paths.filter((path) => !path.includes("../")));
  for (const { subpath } of glob(createPathTree(paths), ["**/*"], { ignore, nocase, dot: true }))
    ignored.delete(subpath);
  return ignored;
}

export function withoutIgnored(matches: Match[], globRequest: GlobRequest): Match[] {
  const { ignore, nocase } = getGlobOptions(globRequest);
  if (ignore.length === 0 || matches.length === 0) return matches;
  const ignored = findIgnored(
    matches.map(({ subpath }) => subpath),
    ignore,
    nocase,
  );
  return matches.filter(({ subpath }) => !ignored.has(subpath));
}

export function listAbsolutePatterns({ ignore = [] }: Options): string[] {
  return [ignore].flat().filter(isAbsolute);
}

/** Those of `files` that an absolute pattern names. Folders that hold one of them are no pattern syntax, as `/my [app]` is not. */
export function findIgnoredByPlace(files: string[], pattern: string, nocase: boolean | undefined): string[] {
  const folder = [...climb(dirname(pattern))].find((it) => files.some((file) => isWithin(it, file)));
  if (!folder) return [];
  const inside = new Map(
    files.filter((file) => isWithin(folder, file)).map((file) => [toSlashes(relative(folder, file)), file]),
  );
  return Array.from(findIgnored([...inside.keys()], [withSlashes(pattern.slice(folder.length))], nocase), (path) =>
    inside.get(path)!,
  );
}
