import { basename, dirname, resolve } from "node:path";
import { findSassFiles } from "../../../model/files/sass-files";
import type { Match } from "../../../model/glob";
import { isSass } from "../../../model/language";
import { wait, type Task } from "../../../model/task";
import { createRelativePath } from "../../syntax/request";
import { resolveRequest } from "../base";
import { getResolver, getStyleLanguage, toNameRequest, type GlobRequest, type SearchResult } from "../glob-request";

// Sass percent-encodes any other character before it asks an importer, and webpack's importer does not decode it.
const PLAIN_URL = /^(?:~|pkg:)?[\w@./+=,-]+$/;

/** The path that a hand would write for a match, or nothing where only the relative one works. */
export type PathAsWritten = (match: Match) => string | undefined;

/**
 * Much goes by the request and not by the file: `externals`, Module Federation's `shared`, an alias or a Jest mapper
 * for one file, and whether Sass takes a file for a dependency. So a match of `kit/stores/*.js` is requested as
 * `kit/stores/cart.js`, provided that the next tool finds it that way.
 */
export function* findPathsAsWritten(found: SearchResult, globRequest: GlobRequest): Task<PathAsWritten> {
  const { base, foundBy, matches } = found;
  const asWritten = (match: Match): string => base + match.subpath;
  // `parts/*` may lie beside the importer, but `parts/a.js` would be a package.
  if (foundBy === "importer") return /^\.\.?\//.test(base) ? asWritten : () => undefined;
  // Whoever writes `pkg:` has an importer for it.
  const isPackageUrl = base.startsWith("pkg:");
  if (foundBy === "resolver" && globRequest.nextTool.asksResolver === "never" && !isPackageUrl) return () => undefined;
  if (isFoundByNextTool(found, globRequest))
    return (match) => (isSpellable(asWritten(match), globRequest) ? asWritten(match) : undefined);

  const paths = new Map<Match, string>();
  const relativePath = createRelativePath(dirname(globRequest.importer));
  for (const match of matches) {
    const path = asWritten(match);
    if (isSpellable(path, globRequest) && (isPackageUrl || (yield* leadsToMatch(path, match, globRequest)))) {
      paths.set(match, path);
    } else if (foundBy === "resolver" && getStyleLanguage(globRequest)) {
      // The next best is the place that the resolver would name, with symlinks followed if it follows them.
      const file = yield* wait(getResolver(globRequest).file(dirname(match.file), toNameRequest(basename(match.file))));
      if (file) paths.set(match, relativePath(file));
    }
  }
  return (match) => paths.get(match);
}

/** Whether the next tool's own resolver found the base, so that there is no need to ask it about each file. */
export function isFoundByNextTool({ base }: SearchResult, globRequest: GlobRequest): boolean {
  // Only this loader knows the option `resolve`, and not every tool has root-relative requests.
  return !getStyleLanguage(globRequest) && !globRequest.settings.resolve && !base.startsWith("/");
}

function isSpellable(path: string, { kind }: GlobRequest): boolean {
  // sass-loader leaves the `~` on a request for a CSS file.
  return isSass(kind) ? PLAIN_URL.test(path) && !/^~.*\.css$/.test(path) : !/[?#!]/.test(path.slice(1));
}

/** Whether the next tool takes a path for the match, or for the file that its own config puts in the match's place. */
function* leadsToMatch(path: string, match: Match, globRequest: GlobRequest): Task<boolean> {
  const { loadPaths, asksResolver } = globRequest.nextTool;
  const { disk } = globRequest.host;
  const isMatch = (file: string | undefined): boolean => file !== undefined && disk.realPath(file) === match.realPath;
  const onLoadPath = loadPaths
    .map((folder) => resolve(folder, path))
    .flatMap((file) =>
      isSass(globRequest.kind) ? findSassFiles(file, false, disk) : disk.kindOf(file) ? [file] : [],
    )[0];
  if (asksResolver === "never" || (asksResolver === "last" && onLoadPath)) return isMatch(onLoadPath);

  const resolved = yield* resolveRequest("fileWithoutOption", path, globRequest);
  if (!resolved || isMatch(resolved)) return isMatch(resolved ?? onLoadPath);
  return !onLoadPath && resolved === (yield* resolveRequest("file", path, globRequest));
}
