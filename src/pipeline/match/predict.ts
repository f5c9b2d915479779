/* What a glob would match among files that a build has yet to write. */

import { join } from "node:path";
import { Problem } from "../../model/errors";
import type { GlobMember, Walked } from "../../model/glob";
import { RESOLVING_TOOL, type Disk, type Resolver } from "../../model/host";
import type { GlobQuery } from "../../model/output";
import { runAtOnce, type Task } from "../../model/task";
import { createGlob, toSearch } from "./create-glob";
import type { GlobRequest } from "./glob-request";
import { searchLocation } from "./search-location";

/** The members that a glob would have among the files that are `isFuture`. `disk` shows those as if they were there. */
export function predictMembers(query: GlobQuery, disk: Disk, isFuture: (realPath: string) => boolean): GlobMember[] {
  if (!query.walked) return [];
  try {
    const task = searchAgain(query, query.walked, disk, isFuture);
    return runAtOnce(task, () => new Error("A search with no real resolver had to wait."));
  } catch (error) {
    // A user's `filter` may read its file. It gets its say once that is there.
    if (error instanceof Problem) return [];
    throw error;
  }
}

function* searchAgain(
  query: GlobQuery,
  walked: Walked,
  disk: Disk,
  isFuture: (realPath: string) => boolean,
): Task<GlobMember[]> {
  const { site, specifier, ...rest } = query;
  const resolver = createStandInResolver(disk, walked.extensions);
  const host = { disk, closedFolders: walked.closedFolders, depend: () => undefined, resolver: () => resolver };
  const globRequest: GlobRequest = { pattern: specifier.pattern, nextTool: RESOLVING_TOOL, host, ...rest };
  const place = { foundBy: walked.foundBy, folders: walked.folders };
  const found = yield* searchLocation(place, walked, toSearch(site, globRequest));
  const matches = found?.matches.filter(({ realPath }) => isFuture(realPath)) ?? [];
  if (!found || matches.length === 0) return [];
  const glob = yield* createGlob(site, specifier, { ...found, matches }, globRequest);
  return glob.members;
}

/** No tool's resolver sees a file that is not written yet. This one adds an extension, or finds a folder's index. */
function createStandInResolver(disk: Disk, extensions: string[]): Resolver {
  function file(context: string, request: string): string | undefined {
    const stem = join(context, request === "./" ? "index" : request.replaceAll("\0", ""));
    return extensions.map((extension) => stem + extension).find((path) => disk.kindOf(path) === "file");
  }
  return {
    file,
    fileByLinks: file,
    // With this answer, a request keeps its base as written.
    fileWithoutOption: () => false,
    folder: () => undefined,
    packageFolder: () => undefined,
    targets: () => [],
    listAliases: () => [],
    extensionsFor: (written) => (written === "" ? extensions : [written]),
  };
}
