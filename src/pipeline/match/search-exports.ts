import { basename, dirname, extname } from "node:path";
import { withoutExtension } from "../../model/files/paths";
import type { Match } from "../../model/glob";
import { getLanguage } from "../../model/language";
import { wait, type Task } from "../../model/task";
import type { ExportedSubpaths } from "./base/package-subpaths";
import { getGlobOptions, getResolver, type GlobRequest } from "./glob-request";
import { glob } from "./pattern";
import { searchByBareNames } from "./select/bare-names";
import { createPathTree } from "./tree/paths";

/** Webpack's resolver looks for a query and a fragment in the request, and again in its target. Rspack's looks once. */
const ESCAPES = ["\0\0\0", "\0"];

/** What `patterns` match among the subpaths that a package offers below `base`. */
export function searchExports(
  exported: ExportedSubpaths,
  base: string,
  patterns: string[],
  globRequest: GlobRequest,
): Task<Match[]> {
  return searchByBareNames(patterns, (group) => findInExports(exported, base, group, globRequest), globRequest);
}

function* findInExports(
  exported: ExportedSubpaths,
  base: string,
  patterns: string[],
  globRequest: GlobRequest,
): Task<Match[]> {
  const matches: Match[] = [];
  for (const { subpath } of glob(createPathTree(exported.subpaths), patterns, getGlobOptions(globRequest))) {
    const file = yield* findOfferedFile(base + subpath, globRequest);
    if (!file) continue;
    // The dot in a subpath such as `v1.2` starts no extension, while `a.js` has one also if it leads to `a.ts`.
    const stem = subpath.endsWith(extname(file)) || getLanguage(subpath) ? withoutExtension(subpath) : subpath;
    matches.push({ ...createOfferedMatch(subpath, file, globRequest), stem });
  }
  return matches;
}

function* findOfferedFile(name: string, globRequest: GlobRequest): Task<string | undefined> {
  const resolver = getResolver(globRequest);
  const context = dirname(globRequest.importer);
  const find = resolver.offeredFile ?? resolver.file;
  if (!/.[?#]/.test(name)) return yield* wait(find(context, name));
  for (const escape of ESCAPES) {
    const request = name.replace(/(?!^)[?#]/g, `${escape}$&`);
    const file = yield* wait(find(context, request));
    // With the wrong escape, `c#.js` may lead to `c.js` with a fragment.
    if (file && globRequest.host.disk.kindOf(file) === "file") return file;
  }
  return undefined;
}

/** The match for a name that a package offers, and that leads to `file`. */
export function createOfferedMatch(offeredAs: string, file: string, { host }: GlobRequest): Match {
  const realPath = host.disk.realPath(file) ?? file;
  return { name: basename(file), isFolder: false, file, realPath, subpath: offeredAs, matched: offeredAs, offeredAs };
}
