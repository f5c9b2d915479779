/* Which searches a change on disk may touch, and so which paths to watch for them. */

import { dirname } from "node:path";
import { climb } from "../../model/files/paths";
import type { Dependencies } from "../../model/host";
import { memoize } from "../../model/memo";
import { createDisk, type FileSystem } from "../disk";
import type { KeptSearch } from "./kept-search";
import type { Listings } from "./listings";
import { readPresence, readStamp } from "./stamps";

export interface DueCheck {
  /** The paths that events have named. Each is read again, whatever its stamp says. */
  events: Set<string>;
  /** Which folders to look at. After plain events, the others can wait for their own. */
  scope: "events" | "everything";
}

export interface Changes {
  /** The searches that may now give something else. */
  touched: KeptSearch[];
  /** What has changed under them. */
  paths: string[];
}

export function listWatchedPaths(searches: KeptSearch[], listings: Listings): Dependencies {
  listings.collect(searches);
  return {
    files: new Set(searches.flatMap((it) => [...it.dependencies.files])),
    missing: new Set(searches.flatMap((it) => [...it.dependencies.missing])),
    folders: new Set(listings.folders()),
  };
}

export function findChanges(searches: KeptSearch[], listings: Listings, fs: FileSystem, due: DueCheck): Changes {
  const { events, scope } = due;
  listings.collect(searches);
  const foldersWithEvents = new Set([...events].flatMap((path) => [path, dirname(path)]));
  const changedFolders = listings.refresh(foldersWithEvents, scope === "events");
  const changedBases = new Set(changedFolders.flatMap((folder) => [...climb(folder)]));

  const disk = createDisk(fs);
  const stampOf = memoize((path: string) => readStamp(path, fs));
  const presenceOf = memoize((path: string) => readPresence(path, disk));
  function listChangedPaths({ stamps, presences }: KeptSearch): string[] {
    const changed: string[] = [];
    for (const [file, stamp] of stamps) {
      const isUntouched = stamp !== undefined && !events.has(file) && stamp === stampOf(file);
      if (!isUntouched) changed.push(file);
    }
    for (const [path, presence] of presences) {
      if (presence !== presenceOf(path)) changed.push(path);
    }
    return changed;
  }

  const touched: KeptSearch[] = [];
  const paths = new Set(changedFolders);
  for (const kept of searches) {
    const changed = listChangedPaths(kept);
    for (const path of changed) paths.add(path);
    if (changed.length > 0 || kept.realBases.some((it) => changedBases.has(it))) touched.push(kept);
  }
  return { touched, paths: [...paths] };
}
