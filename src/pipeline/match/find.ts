import { dirname, resolve } from "node:path";
import { wait, type Task } from "../../model/task";
import { findFirstWildcard } from "../syntax/specifier";
import { listBaseLookups, resolveBase, resolveRequest, splitPattern, type BaseLocation } from "./base";
import { getResolver, type GlobRequest, type SearchResult } from "./glob-request";
import { checkLength } from "./pattern/braces";
import { keepResolvableByStem } from "./search-folder";
import { searchLocation } from "./search-location";

const STAR_OR_WILDCARD_QUESTION_MARK = /\*|\?[.(/?[{]|(?:^|[/.])\?/;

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
