/* A search, kept with what it read so that it can be run again after a change. */

import { attempt, getMessage } from "../../model/errors";
import {
  createDependencies,
  type Dependencies,
  type Disk,
  type Reader,
  type Search,
  type SearchHost,
} from "../../model/host";
import { memo } from "../../model/memo";
import type { OutputCheck } from "../../model/output";
import type { Task } from "../../model/task";
import type { FileSystem } from "../disk";
import { hash } from "../hash";
import { readPresence, readStamp } from "./stamps";

/** What a search belongs to: one of the modules of a file, or with no file, such a thing as the config's `entry`. */
export interface Owner {
  file?: string;
  key: string;
}

/** Makes a host for one run of a search. */
export type SearchHostFactory = (reader: Reader) => SearchHost;

/** All but the first two are as of its last run. */
export interface KeptSearch<T = unknown> {
  owner: Owner;
  name: string;
  /** A hash of its outcome, or of its error. It has none while it first runs, or if it is not watched. */
  digest?: string;
  /** What to hold against the build's output. */
  outputCheck?: OutputCheck;
  /** What it ran on, until `Listings` has collected the folders that it listed there. */
  disk?: Disk;
  /** The real paths of `dependencies.folders`. */
  realBases: string[];
  dependencies: Dependencies;
  /** The stamp of each file whose content it read. */
  stamps: Map<string, string | undefined>;
  /** What stood at each other path that it depends on. */
  presences: Map<string, string | undefined>;
  runOn(disk: Disk): Task<T>;
}

/** It has not run yet. `watchedFs` is the file system on which to note how things stood; a one-off build has no use for that. */
export function createKeptSearch<T>(
  owner: Owner,
  search: Search<T>,
  createHost: SearchHostFactory,
  watchedFs: FileSystem | undefined,
  afterFirstRun?: () => void,
): KeptSearch<T> {
  const startAfresh = (): Pick<KeptSearch<T>, "outputCheck" | "dependencies" | "stamps" | "presences"> => ({
    outputCheck: undefined,
    dependencies: createDependencies(),
    stamps: new Map(),
    presences: new Map(),
  });
  let hasRun = false;
  const kept: KeptSearch<T> = {
    owner,
    name: search.name,
    realBases: [],
    ...startAfresh(),
    *runOn(disk) {
      const { dependencies, stamps, presences } = Object.assign(kept, startAfresh());
      const depend: Reader["depend"] = (kind, path, isUnread) => {
        if (!isUnread) dependencies[kind].add(path);
        if (!watchedFs) return;
        const countsByContent = kind === "files" && !isUnread;
        if (countsByContent) memo(stamps, path, () => readStamp(path, watchedFs));
        else memo(presences, path, () => readPresence(path, disk));
      };
      try {
        const outcome = yield* search.run(createHost({ disk, depend }));
        kept.outputCheck = search.toOutputCheck?.(outcome);
        kept.digest = watchedFs && hash(search.summarize(outcome));
        return outcome;
      } catch (error) {
        kept.digest = watchedFs && hash(getMessage(error));
        throw error;
      } finally {
        if (watchedFs) {
          kept.disk = disk;
          kept.realBases = [...dependencies.folders].map((base) => attempt(() => disk.realPath(base)) ?? base);
        }
        if (!hasRun) afterFirstRun?.();
        hasRun = true;
      }
    },
  };
  return kept;
}
