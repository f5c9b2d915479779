import { basename, dirname, resolve } from "node:path";
import type { Match } from "../../../model/glob";
import { isSass } from "../../../model/language";
import { wait, type Task } from "../../../model/task";
import { createRelativePath } from "../../syntax/request";
import { resolveRequest } from "../base";
import type { Found } from "../find";
import { requestForName, resolverOf, styleLanguageOf, type Query } from "../query";
import { findSassFiles } from "../tree/sass-file";

// Sass encodes any other character before it asks an importer, and webpack's does not decode it.
const PLAIN_URL = /^(?:~|pkg:)?[\w@./+=,-]+$/;

/**
 * The paths that a hand would write for matches that do not lie by the importer. Sass and Less know a file by the way
 * to it, which decides whether it is loaded twice and whether it is a dependency; webpack's `externals` go by the request.
 * So a match keeps the base as written, provided that the next tool finds that very file by it.
 */
export function* pathsAsWritten({ base, route, matches }: Found, query: Query): Task<Map<Match, string> | undefined> {
  const { asksResolver } = query.follower;
  // Whoever writes `pkg:` has an importer for it.
  const isPackageUrl = base.startsWith("pkg:");
  if (route === "importer" || (route === "resolver" && asksResolver === "never" && !isPackageUrl)) return undefined;

  const paths = new Map<Match, string>();
  const relativePath = createRelativePath(dirname(query.importer));
  for (const match of matches) {
    const path = base + match.subpath;
    const found = isSpellable(path, query) ? (isPackageUrl ? match.file : yield* follow(path, query)) : undefined;
    if (found && query.host.disk.realPath(found) === match.realPath) {
      paths.set(match, path);
    } else if (route === "resolver" && styleLanguageOf(query)) {
      // The next best is the place that the resolver would name, with symlinks followed if it follows them.
      const file = yield* wait(resolverOf(query).file(dirname(match.file), requestForName(basename(match.file))));
      if (file) paths.set(match, relativePath(file));
    }
  }
  return paths;
}

function isSpellable(path: string, { kind }: Query): boolean {
  // sass-loader leaves the `~` on a request for a CSS file.
  return isSass(kind) ? PLAIN_URL.test(path) && !/^~.*\.css$/.test(path) : !/[?#!]/.test(path.slice(1));
}

/** The file that the next tool finds for a path. */
function* follow(path: string, query: Query): Task<string | undefined> {
  const { loadPaths, asksResolver } = query.follower;
  const { disk } = query.host;
  const onLoadPath = loadPaths
    .map((folder) => resolve(folder, path))
    .flatMap((file) => (isSass(query.kind) ? findSassFiles(file, false, disk) : disk.kindOf(file) ? [file] : []))[0];
  if (asksResolver === "never" || (asksResolver === "last" && onLoadPath)) return onLoadPath;
  return (yield* resolveRequest("followed", path, query)) ?? onLoadPath;
}
