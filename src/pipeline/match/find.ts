import { dirname, resolve } from "node:path";
import type { Match, ResolvedBase } from "../../model/glob";
import { wait, type Task } from "../../model/task";
import { findFirstWildcard } from "../syntax/specifier";
import {
  listBaseLookups,
  resolveBase,
  resolveRequest,
  splitPattern,
  takeLiteralFolders,
  type BaseLocation,
  type FoundBy,
  type SplitPattern,
} from "./base";
import { dependOnFolder, getResolver, type GlobRequest } from "./glob-request";
import { checkLength, expandBraces } from "./pattern/dialect";
import { searchExports } from "./search-exports";
import { keepResolvableByStem, searchFolder } from "./search-folder";
import { selectMatches } from "./select";
import { findNamedFolders, separateOutput } from "./select/output";

const STAR_OR_WILDCARD_QUESTION_MARK = /\*|\?[.(/?[{]|(?:^|[/.])\?/;

export interface SearchResult extends ResolvedBase {
  foundBy: FoundBy;
  /** The matches are subpaths of a package's `exports` or `imports`. */
  isExported?: boolean;
  matches: Match[];
}

/** The files that a pattern matches, in order, or nothing if it turns out to be an ordinary request. */
export function* findMatches(globRequest: GlobRequest): Task<SearchResult | undefined> {
  const { pattern } = globRequest;
  checkLength(pattern);
  if (findFirstWildcard(pattern) < 0) return yield* findInDirectory(globRequest);
  if (yield* isOrdinaryRequest(globRequest)) return undefined;

  const split = splitPattern(pattern);
  const misses: SearchResult[] = [];
  for (const findPlace of listBaseLookups(split.base, globRequest)) {
    const found = yield* searchLocation(yield* findPlace(), split, globRequest);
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

function* isOrdinaryRequest(globRequest: GlobRequest): Task<boolean> {
  const { pattern } = globRequest;
  // The resolver would take these `?` for the start of a query, and find `./step.js` for `./step?.js`.
  if (STAR_OR_WILDCARD_QUESTION_MARK.test(pattern)) return false;
  return (yield* resolveRequest("file", pattern, globRequest)) !== undefined;
}

/** The option `directories`: a folder that is no module stands for the scripts in it. */
function* findInDirectory(globRequest: GlobRequest): Task<SearchResult | undefined> {
  const context = dirname(globRequest.importer);
  if (yield* wait(getResolver(globRequest).file(context, globRequest.pattern))) return undefined;
  const base = globRequest.pattern.replace(/\/?$/, "/");
  const place: BaseLocation = /^\.\.?\//.test(base)
    ? { foundBy: "importer", folders: [resolve(context, base)] }
    : yield* resolveBase(base, globRequest);
  const found = "folders" in place ? yield* searchLocation(place, { base, rest: "*" }, globRequest) : undefined;
  if (!found?.baseExists) return undefined;
  const files = found.matches.filter(({ matched, subpath }) => matched === subpath);
  return { ...found, matches: yield* keepResolvableByStem(files, globRequest) };
}

function* searchLocation(
  place: BaseLocation,
  split: SplitPattern,
  globRequest: GlobRequest,
): Task<SearchResult | undefined> {
  if ("exported" in place) {
    const matches = yield* searchExports(place.exported, place.request, expandBraces(split.rest), {
      ...globRequest,
      base: split.base,
    });
    return {
      foundBy: place.foundBy,
      base: split.base,
      folders: [place.exported.folder],
      baseExists: true,
      isExported: true,
      matches: selectMatches(matches, split.rest, globRequest),
    };
  }

  const literal = takeLiteralFolders(split, place.folders, globRequest.host.disk);
  // What looked like a wildcard was a folder's name, as in `./[lang]/missing.js`. So this is an ordinary request, for a
  // file that is not there.
  if (findFirstWildcard(literal.rest) < 0) return undefined;
  const patterns = expandBraces(literal.rest);
  const folders: string[] = [];
  let matches: Match[] = [];
  for (const folder of literal.folders) {
    if (!dependOnFolder(folder, globRequest.host)) continue;
    folders.push(folder);
    matches = mergeTargets(
      matches,
      yield* searchFolder(folder, patterns, { ...globRequest, base: literal.base }),
      globRequest,
    );
  }
  const baseExists = folders.length > 0;
  const isOneWalk = folders.length === 1 && patterns.length === 1 && /^(?:\*\*\/)?[^/]*\.\w+$/.test(patterns[0]);
  const namedFolders = findNamedFolders(patterns);
  const scope = { importer: globRequest.importer, folders, namedFolders };
  const [sources, doubtful] = separateOutput(matches, scope, literal.rest, globRequest);
  return {
    foundBy: place.foundBy,
    base: literal.base,
    folders: baseExists ? folders : literal.folders,
    baseExists,
    namedFolders,
    doubtful,
    matches: selectMatches(sources, literal.rest, globRequest, isOneWalk),
  };
}

function mergeTargets(earlier: Match[], later: Match[], globRequest: GlobRequest): Match[] {
  if (earlier.length === 0) return later;
  const taken = new Set(earlier.map(({ matched }) => matched));
  return earlier.concat(
    later.filter(({ matched, file }) => {
      if (taken.has(matched))
        globRequest.skipped?.push({ file, reason: "hidden by an earlier target's file of that name" });
      return !taken.has(matched);
    }),
  );
}
