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
    const request = base + subpath.replace(/(?!^)[?#]/g, "\0$&");
    const resolver = getResolver(globRequest);
    const file = yield* wait((resolver.offeredFile ?? resolver.file)(dirname(globRequest.importer), request));
    if (!file) continue;
    // The dot in a subpath such as `v1.2` starts no extension, while `a.js` has one also if it leads to `a.ts`.
    const stem = subpath.endsWith(extname(file)) || getLanguage(subpath) ? withoutExtension(subpath) : subpath;
    matches.push({ ...createOfferedMatch(subpath, file, globRequest), stem });
  }
  return matches;
}

/** The match for a name that a package offers, and that leads to `file`. */
export function createOfferedMatch(offeredAs: string, file: string, { host }: GlobRequest): Match {
  const realPath = host.disk.realPath(file) ?? file;
  return { name: basename(file), isFolder: false, file, realPath, subpath: offeredAs, matched: offeredAs, offeredAs };
}
