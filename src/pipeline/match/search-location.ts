/* The search of one place that a base leads to. */

import { findRealPlace } from "../../model/files/paths";
import type { Match, Walked } from "../../model/glob";
import { isSass } from "../../model/language";
import type { Task } from "../../model/task";
import { findFirstWildcard } from "../syntax/specifier";
import { takeLiteralFolders, type BaseLocation, type FolderLocation, type SplitPattern } from "./base";
import { dependOnFolder, getResolver, type GlobRequest, type SearchResult } from "./glob-request";
import { searchExports } from "./search-exports";
import { expandBraces } from "./pattern/braces";
import { searchFolder } from "./search-folder";
import { searchPackages } from "./search-packages";
import { selectMatches } from "./select";
import { without, withoutUnwanted } from "./select/skip";
import { findClosedFolders } from "./tree/closed-folders";

const ENDS_IN_EXTENSION = /\.[\w{},]+$/;

/** The files that a pattern matches in one place, in order, or nothing if it turns out to be an ordinary request. */
export function* searchLocation(
  place: BaseLocation,
  split: SplitPattern,
  globRequest: GlobRequest,
): Task<SearchResult | undefined> {
  if (!("exported" in place)) return yield* searchFolders(place, split, globRequest);
  const { base, rest } = split;
  const found = yield* searchExports(place.exported, place.request, listPatterns(rest, globRequest), {
    ...globRequest,
    base,
  });
  const matches = selectMatches(withoutUnwanted(found, rest, globRequest), globRequest);
  return { foundBy: place.foundBy, base, folders: [place.exported.folder], baseExists: true, matches };
}

function* searchFolders(
  place: FolderLocation,
  split: SplitPattern,
  globRequest: GlobRequest,
): Task<SearchResult | undefined> {
  const literal = takeLiteralFolders(split, place.folders, globRequest.host.disk);
  const { base, rest } = literal;
  // What looked like a wildcard was a folder's name, as in `./[lang]/missing.js`. So this is an ordinary request, for a
  // file that is not there.
  if (findFirstWildcard(rest) < 0) return undefined;
  const patterns = listPatterns(rest, globRequest);
  const folders: string[] = [];
  const links: string[] = [];
  let matches: Match[] = [];
  for (const folder of literal.folders) {
    if (!dependOnFolder(folder, globRequest.host)) continue;
    folders.push(folder);
    matches = mergeTargets(
      matches,
      yield* searchFolder(folder, patterns, { ...globRequest, base, links }),
      globRequest,
    );
  }
  const { installedIn } = place;
  // Once a literal folder has joined the base, the wildcard is no longer in a package's name.
  if (installedIn && base === split.base) {
    const inPackages = yield* searchPackages(installedIn, patterns, { ...globRequest, base });
    matches = mergeTargets(matches, inPackages, globRequest);
    if (base) folders.push(...installedIn.filter((it) => globRequest.host.disk.kindOf(it) === "folder"));
  }
  const baseExists = folders.length > 0 || matches.length > 0;
  const isOneWalk =
    !installedIn && folders.length === 1 && patterns.length === 1 && /^(?:[^./]*\/)?[^/]*\.\w+$/.test(patterns[0]);
  const walked: Walked = {
    foundBy: place.foundBy,
    folders: literal.folders.map((folder) => findRealPlace(folder, globRequest.host.disk)),
    base,
    rest,
    closedFolders: findClosedFolders(globRequest),
    links,
    extensions: ENDS_IN_EXTENSION.test(rest) ? [] : getResolver(globRequest).extensionsFor(""),
  };
  return {
    foundBy: place.foundBy,
    base,
    folders: baseExists ? folders : [...literal.folders, ...((base && installedIn) || [])],
    baseExists,
    walked,
    matches: selectMatches(withoutUnwanted(matches, rest, globRequest), globRequest, isOneWalk),
  };
}

function listPatterns(rest: string, { isNegation, kind }: GlobRequest): string[] {
  const patterns = expandBraces(rest);
  if (!isNegation || !isSass(kind)) return patterns;
  const partials = patterns.map((pattern) => pattern.replace(/(?<=^|\/)(?![_*]|!\()(?=[^/]+$)/, "_"));
  return [...new Set([...patterns, ...partials])];
}

function mergeTargets(earlier: Match[], later: Match[], globRequest: GlobRequest): Match[] {
  if (earlier.length === 0) return later;
  const taken = new Set(earlier.map(({ matched }) => matched));
  const reason = "hidden by an earlier target's file of that name";
  return earlier.concat(without(later, ({ matched }) => taken.has(matched), reason, globRequest));
}
