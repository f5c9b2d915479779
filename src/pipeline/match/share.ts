/* Many files may hold the same glob. Within one view of the disk, the later ones share a search. */

import type { DependencyKind, Disk, SearchHost } from "../../model/host";
import { memo } from "../../model/memo";
import type { Options } from "../../model/options";
import type { Task } from "../../model/task";
import type { FolderLocation, SplitPattern } from "./base";
import type { GlobRequest, SearchResult } from "./glob-request";

type SearchFolders = (
  place: FolderLocation,
  split: SplitPattern,
  request: GlobRequest,
) => Task<SearchResult | undefined>;

interface SharedSearch {
  found: SearchResult;
  dependencies: [DependencyKind, string][];
}

const searches = new WeakMap<Disk, Map<string, SharedSearch | undefined>>();
const settingKeys = new WeakMap<Options, string>();

/** Runs `search`, unless an earlier result is sure to be the same. The host gets the dependencies either way. */
export function* shareSearch(
  place: FolderLocation,
  split: SplitPattern,
  globRequest: GlobRequest,
  search: SearchFolders,
): Task<SearchResult | undefined> {
  const { host, skipped } = globRequest;
  if (skipped) return yield* search(place, split, globRequest);
  const shared = memo(searches, host.disk, () => new Map<string, SharedSearch | undefined>());
  const key = getKey(place, split, globRequest);
  const known = shared.get(key);
  if (known) {
    for (const [kind, path] of known.dependencies) host.depend(kind, path);
    return known.found;
  }

  // Most globs stand in one file, and keeping their matches would only cost memory.
  if (!shared.has(key)) {
    shared.set(key, undefined);
    return yield* search(place, split, globRequest);
  }

  const dependencies: SharedSearch["dependencies"] = [];
  let hasAskedResolver = false;
  const recordingHost: SearchHost = {
    disk: host.disk,
    outputs: host.outputs,
    depend(kind, path) {
      dependencies.push([kind, path]);
      host.depend(kind, path);
    },
    resolver(kind) {
      hasAskedResolver = true;
      return host.resolver(kind);
    },
  };
  const found = yield* search(place, split, { ...globRequest, host: recordingHost });
  // Another importer may have another resolver, and what counts as output depends on where it lies.
  if (found && !hasAskedResolver && !found.isNearOutput)
    shared.set(key, { found: { ...found, isShared: true }, dependencies });
  return found;
}

/** All else that decides which files a search finds, and in what order. */
function getKey({ foundBy, folders }: FolderLocation, { base, rest }: SplitPattern, globRequest: GlobRequest): string {
  const { host, kind, isImportRule, isEntry, settings } = globRequest;
  const ofSettings = memo(settingKeys, settings, () => {
    const { ignore, dot, nocase, ignoreNodeModules, sort } = settings;
    return JSON.stringify([ignore, dot, nocase, ignoreNodeModules, sort]);
  });
  let key = `${globRequest.keepsRepeats}\0${kind}\0${isEntry}\0${isImportRule}\0${foundBy}\0${ofSettings}\0${base}\0${rest}\0${folders.length}`;
  for (const folder of folders) key += `\0${folder}`;
  for (const { folder } of host.outputs?.() ?? []) key += `\0${folder}`;
  return key;
}
