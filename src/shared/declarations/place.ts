/* Where the declaration file goes. It is of no use unless the project's tsconfig includes it. */

import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { climb, isWithin, toShortPath } from "../../model/files/paths";
import { findTsconfigOf, type Tsconfig } from "../resolve/tsconfig";

export interface TypesPlace {
  /** The project's folder. */
  root: string;
  /** The place that the user chose, from `root`. */
  out?: string;
  /** A file from an earlier run is kept up even where the tsconfig does not include it. */
  keepsExistingFile?: boolean;
}

const NAME = "glob-imports.d.ts";

/** `importers` are the scripts that hold a glob. */
export function chooseTypesFile(place: TypesPlace, importers: string[], scripts: string[]): string {
  const { root, out, keepsExistingFile } = place;
  if (out) return resolve(root, out);
  const tsconfig = findIncludingTsconfig(importers) ?? findIncludingTsconfig(scripts);
  const foldersAbove = (path: string): string[] =>
    [...climb(dirname(path))].filter((it) => isWithin(root, it)).reverse();
  const orderedScripts = tsconfig ? [tsconfig.file, ...scripts] : scripts;
  const folders = new Set([root, ...orderedScripts.flatMap(foldersAbove)]);
  const places = [...folders].map((folder) => join(folder, NAME));
  const included = places.filter((it) => tsconfig?.includes(it));
  const existing = places.filter((it) => existsSync(it));
  const kept = existing.find((it) => included.includes(it)) ?? (keepsExistingFile ? existing[0] : undefined);
  return kept ?? included[0] ?? places[0];
}

export function findTsconfigWarning(typesFile: string, importers: string[]): string[] {
  const tsconfig = findIncludingTsconfig(importers);
  if (!tsconfig || tsconfig.includes(typesFile)) return [];
  return [
    `${toShortPath(tsconfig.path)} does not include ${toShortPath(typesFile)}, so TypeScript will not read it. ` +
      'Add it to "include", or delete it and choose no place, to have it written in one that is included.',
  ];
}

/**
 * The first of `files` that a tsconfig includes, with that tsconfig. Those in a folder come first, since the root holds
 * tools' configs.
 */
function findIncludingTsconfig(files: string[]): (Tsconfig & { file: string }) | undefined {
  let inRoot;
  for (const file of files) {
    const config = findTsconfigOf(file);
    if (!config?.includes(file)) continue;
    if (dirname(file) !== dirname(config.path)) return { ...config, file };
    inRoot ??= { ...config, file };
  }
  return inRoot;
}
