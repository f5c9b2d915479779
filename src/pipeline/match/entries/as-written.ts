import { basename, dirname, resolve } from "node:path";
import { findSassFiles } from "../../../model/files/sass-files";
import type { Match } from "../../../model/glob";
import { isSass } from "../../../model/language";
import { wait, type Task } from "../../../model/task";
import { createRelativePath } from "../../syntax/request";
import { resolveRequest } from "../base";
import type { Found } from "../find";
import { requestForName, resolverOf, styleLanguageOf, type Query } from "../glob-request";

// Sass encodes any other character before it asks an importer, and webpack's does not decode it.
const PLAIN_URL = /^(?:~|pkg:)?[\w@./+=,-]+$/;

/** The path that a hand would write for a match, or nothing where only the relative one works. */
export type PathAsWritten = (match: Match) => string | undefined;

/**
 * Much goes by the request and not by the file: `externals`, Module Federation's `shared`, an alias or a Jest mapper
 * for one file, and whether Sass takes a file for a dependency. So a match of `kit/stores/*.js` is requested as
 * `kit/stores/cart.js`, provided that the next tool finds it that way.
 */
export function* findPathsAsWritten(found: Found, query: Query): Task<PathAsWritten> {
  const { base, route, matches } = found;
  const asWritten = (match: Match): string => base + match.subpath;
  // `parts/*` may lie beside the importer, but `parts/a.js` would be a package.
  if (route === "importer") return /^\.\.?\//.test(base) ? asWritten : () => undefined;
  // Whoever writes `pkg:` has an importer for it.
  const isPackageUrl = base.startsWith("pkg:");
  if (route === "resolver" && query.follower.asksResolver === "never" && !isPackageUrl) return () => undefined;
  if (isFoundByNextTool(found, query))
    return (match) => (isSpellable(asWritten(match), query) ? asWritten(match) : undefined);

  const paths = new Map<Match, string>();
  const relativePath = createRelativePath(dirname(query.importer));
  for (const match of matches) {
    const path = asWritten(match);
    if (isSpellable(path, query) && (isPackageUrl || (yield* leadsToMatch(path, match, query)))) {
      paths.set(match, path);
    } else if (route === "resolver" && styleLanguageOf(query)) {
      // The next best is the place that the resolver would name, with symlinks followed if it follows them.
      const file = yield* wait(resolverOf(query).file(dirname(match.file), requestForName(basename(match.file))));
      if (file) paths.set(match, relativePath(file));
    }
  }
  return (match) => paths.get(match);
}

/** Whether the next tool's own resolver found the base, so that there is no need to ask it about each file. */
export function isFoundByNextTool({ base }: Found, query: Query): boolean {
  // Only this loader knows the option `resolve`, and not every tool has root-relative requests.
  return !styleLanguageOf(query) && !query.settings.resolve && !base.startsWith("/");
}

function isSpellable(path: string, { kind }: Query): boolean {
  // sass-loader leaves the `~` on a request for a CSS file.
  return isSass(kind) ? PLAIN_URL.test(path) && !/^~.*\.css$/.test(path) : !/[?#!]/.test(path.slice(1));
}

/** Whether the next tool takes a path for the match, or for the file that its own config puts in the match's place. */
function* leadsToMatch(path: string, match: Match, query: Query): Task<boolean> {
  const { loadPaths, asksResolver } = query.follower;
  const { disk } = query.host;
  const isMatch = (file: string | undefined): boolean => file !== undefined && disk.realPath(file) === match.realPath;
  const onLoadPath = loadPaths
    .map((folder) => resolve(folder, path))
    .flatMap((file) => (isSass(query.kind) ? findSassFiles(file, false, disk) : disk.kindOf(file) ? [file] : []))[0];
  if (asksResolver === "never" || (asksResolver === "last" && onLoadPath)) return isMatch(onLoadPath);

  const resolved = yield* resolveRequest("followed", path, query);
  if (!resolved || isMatch(resolved)) return isMatch(resolved ?? onLoadPath);
  return !onLoadPath && resolved === (yield* resolveRequest("file", path, query));
}
