import { dirname, resolve } from "node:path";
import type { Match, Origin } from "../../model/glob";
import { wait, type Task } from "../../model/task";
import { firstWildcard } from "../syntax/specifier";
import {
  placesToTry,
  resolveBase,
  resolveRequest,
  splitPattern,
  takeLiteralFolders,
  type Place,
  type Route,
  type Split,
} from "./base";
import { dependOnFolder, resolverOf, type Query } from "./glob-request";
import { checkLength, expandBraces } from "./pattern/dialect";
import { searchOffer } from "./search-exports";
import { foundWithoutExtension, searchFolder } from "./search-folder";
import { refine } from "./select";
import { findNamedFolders, separateOutput } from "./select/output";

const STAR_OR_WILDCARD_QUESTION_MARK = /\*|\?[.(/?[{]|(?:^|[/.])\?/;

export interface Found extends Origin {
  route: Route;
  /** The matches are subpaths of a package's `exports` or `imports`. */
  isExported?: boolean;
  matches: Match[];
}

/** The files that a pattern matches, in order, or nothing if it turns out to be an ordinary request. */
export function* findMatches(query: Query): Task<Found | undefined> {
  const { pattern } = query;
  checkLength(pattern);
  if (firstWildcard(pattern) < 0) return yield* findInDirectory(query);
  if (yield* isOrdinaryRequest(query)) return undefined;

  const split = splitPattern(pattern);
  const misses: Found[] = [];
  for (const findPlace of placesToTry(split.base, query)) {
    const found = yield* search(yield* findPlace(), split, query);
    if (!found || found.matches.length > 0) return found;
    misses.push(found);
  }
  const searched = misses.filter(({ baseExists }) => baseExists);
  const folders = (searched.length > 0 ? searched : misses).flatMap((miss) => miss.folders);
  return {
    ...(searched[0] ?? misses[0]),
    base: split.base,
    folders: [...new Set(folders)],
    baseExists: searched.length > 0,
  };
}

function* isOrdinaryRequest(query: Query): Task<boolean> {
  const { pattern } = query;
  // The resolver would take these `?` for the start of a query, and find `./step.js` for `./step?.js`.
  if (STAR_OR_WILDCARD_QUESTION_MARK.test(pattern)) return false;
  return (yield* resolveRequest("file", pattern, query)) !== undefined;
}

/** The option `directories`: a folder that is no module stands for the scripts in it. */
function* findInDirectory(query: Query): Task<Found | undefined> {
  const context = dirname(query.importer);
  if (yield* wait(resolverOf(query).file(context, query.pattern))) return undefined;
  const base = query.pattern.replace(/\/?$/, "/");
  const place: Place = /^\.\.?\//.test(base)
    ? { route: "importer", folders: [resolve(context, base)] }
    : yield* resolveBase(base, query);
  const found = "folders" in place ? yield* search(place, { base, rest: "*" }, query) : undefined;
  if (!found?.baseExists) return undefined;
  const files = found.matches.filter(({ matched, subpath }) => matched === subpath);
  return { ...found, matches: yield* foundWithoutExtension(files, query) };
}

function* search(place: Place, split: Split, query: Query): Task<Found | undefined> {
  if ("offer" in place) {
    const matches = yield* searchOffer(place.offer, place.request, expandBraces(split.rest), {
      ...query,
      base: split.base,
    });
    return {
      route: place.route,
      base: split.base,
      folders: [place.offer.folder],
      baseExists: true,
      isExported: true,
      matches: refine(matches, split.rest, query),
    };
  }

  const literal = takeLiteralFolders(split, place.folders, query.host.disk);
  // All that looked like syntax was the name of a folder: this is a request for a file that is not there.
  if (firstWildcard(literal.rest) < 0) return undefined;
  const patterns = expandBraces(literal.rest);
  const folders: string[] = [];
  let matches: Match[] = [];
  for (const folder of literal.folders) {
    if (!dependOnFolder(folder, query.host)) continue;
    folders.push(folder);
    matches = overlay(matches, yield* searchFolder(folder, patterns, { ...query, base: literal.base }), query);
  }
  const baseExists = folders.length > 0;
  const isOneWalk = folders.length === 1 && patterns.length === 1 && /^(?:\*\*\/)?[^/]*\.\w+$/.test(patterns[0]);
  const namedFolders = findNamedFolders(patterns);
  const scope = { importer: query.importer, folders, namedFolders };
  const [sources, doubtful] = separateOutput(matches, scope, literal.rest, query);
  return {
    route: place.route,
    base: literal.base,
    folders: baseExists ? folders : literal.folders,
    baseExists,
    namedFolders,
    doubtful,
    matches: refine(sources, literal.rest, query, isOneWalk),
  };
}

function overlay(earlier: Match[], later: Match[], query: Query): Match[] {
  if (earlier.length === 0) return later;
  const taken = new Set(earlier.map(({ matched }) => matched));
  return earlier.concat(
    later.filter(({ matched, file }) => {
      if (taken.has(matched)) query.skipped?.push({ file, reason: "hidden by an earlier target's file of that name" });
      return !taken.has(matched);
    }),
  );
}
