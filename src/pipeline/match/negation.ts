/* The files that a `"!pattern"` in a stylesheet takes out. */

import { dirname, resolve } from "node:path";
import { findSassFiles } from "../../model/files/sass-files";
import type { Walked } from "../../model/glob";
import { getImportableExtensions, isSass } from "../../model/language";
import type { Options } from "../../model/options";
import type { Task } from "../../model/task";
import { findFirstWildcard } from "../syntax/specifier";
import { resolveRequest } from "./base";
import { findMatches } from "./find";
import { getStyleLanguage, type GlobRequest } from "./glob-request";

export interface NegationMatch {
  /** Real paths. */
  files: string[];
  /** It names one file, and is no glob. */
  isNamed: boolean;
  /** The base of a glob, if that leads to no folder. */
  missingBase?: string;
  walked?: Walked;
}

/** A negation has no use for the options that pick and order files. */
export function toNegationSettings({ resolve, dot, nocase, ignoreNodeModules, maxFiles }: Options): Options {
  return { resolve, dot, nocase, ignoreNodeModules, maxFiles };
}

/** `globRequest.pattern` comes without its `!`. It holds for every kind of rule, so it also finds import-only files. */
export function* matchNegation(globRequest: GlobRequest): Task<NegationMatch> {
  const { pattern, host } = globRequest;
  const settings = toNegationSettings(globRequest.settings);
  const search = { ...globRequest, settings, isNegation: true, isImportRule: true, skipped: undefined };
  const found = findFirstWildcard(pattern) < 0 ? undefined : yield* findMatches(search);
  if (found) {
    const { matches, base, baseExists, walked } = found;
    const missingBase = baseExists ? undefined : base;
    return { files: matches.map(({ realPath }) => realPath), isNamed: false, missingBase, walked };
  }

  const byImport = yield* findNamedFiles(pattern, search);
  const byUse = yield* findNamedFiles(pattern, { ...search, isImportRule: false });
  const files = [...new Set([...byImport, ...byUse])];
  for (const file of files) host.depend("files", file);
  return { files: files.map((file) => host.disk.realPath(file) ?? file), isNamed: true };
}

/** What a stylesheet loads by a path with no wildcard. More than one file is an ambiguity, which Sass refuses. */
export function* findNamedFiles(path: string, globRequest: GlobRequest): Task<string[]> {
  const { loadPaths, asksResolver } = globRequest.nextTool;
  const findIn = (folders: string[]): string[] | undefined =>
    folders.map((folder) => findFilesAt(resolve(folder, path), globRequest)).find((files) => files.length > 0);
  const early = findIn([dirname(globRequest.importer), ...(asksResolver === "first" ? [] : loadPaths)]);
  if (early) return early;
  const file = yield* resolveRequest("file", path, globRequest);
  return file ? [file] : (findIn(loadPaths) ?? []);
}

function findFilesAt(path: string, globRequest: GlobRequest): string[] {
  const { disk } = globRequest.host;
  const language = getStyleLanguage(globRequest)!;
  if (isSass(language)) return findSassFiles(path, globRequest.isImportRule, disk);
  const candidates = ["", ...getImportableExtensions(language)].map((extension) => path + extension);
  return candidates.filter((file) => disk.kindOf(file) === "file").slice(0, 1);
}
