/* A search, kept with what it read so that it can be run again after a change. */

import { createHash } from "node:crypto";
import { getMessage } from "../../model/errors";
import { createDependencies, type Dependencies, type Disk, type Search, type SearchHost } from "../../model/host";
import type { OutputCheck } from "../../model/output";
import type { Task } from "../../model/task";
import type { FileSystem } from "../disk";
import { readStamp } from "./stamps";

/** What a search belongs to: one of the modules of a file, or with no file, such a thing as the config's `entry`. */
export interface Owner {
  file?: string;
  key: string;
}

/**
 * Makes a host for one run of a search. A file that matters only by being there, and not by its content, is reported to
 * `dependOnPresence`.
 */
export type SearchHostFactory = (
  disk: Disk,
  depend: SearchHost["depend"],
  dependOnPresence: (file: string) => void,
) => SearchHost;

/** All but the first two are as of its last run. */
export interface KeptSearch<T = unknown> {
  owner: Owner;
  name: string;
  /** A hash of its outcome, or of its error. It has none while it first runs, or if it is not watched. */
  digest?: string;
  /** What to hold against the build's output. */
  outputCheck?: OutputCheck;
  disk?: Disk;
  dependencies: Dependencies;
  /** The stamp of each file whose content it read. */
  stamps: Map<string, string | undefined>;
  /** What stood at each path that it only looked for. */
  kinds: Map<string, ReturnType<Disk["kindOf"]>>;
  runOn(disk: Disk): Task<T>;
}

/** It has not run yet. `watched` is the file system on which to note how things stood; a one-off build has no use for that. */
export function createKeptSearch<T>(
  owner: Owner,
  search: Search<T>,
  createHost: SearchHostFactory,
  watched: FileSystem | undefined,
): KeptSearch<T> {
  const hash = (text: string): string => createHash("sha256").update(text).digest("base64");
  const startAfresh = (): Pick<KeptSearch<T>, "outputCheck" | "dependencies" | "stamps" | "kinds"> => ({
    outputCheck: undefined,
    dependencies: createDependencies(),
    stamps: new Map(),
    kinds: new Map(),
  });
  const kept: KeptSearch<T> = {
    owner,
    name: search.name,
    ...startAfresh(),
    *runOn(disk) {
      const { dependencies, stamps, kinds } = Object.assign(kept, { disk }, startAfresh());
      const noteKind = (path: string): unknown => !watched || kinds.has(path) || kinds.set(path, disk.kindOf(path));
      const depend: SearchHost["depend"] = (kind, path) => {
        dependencies[kind].add(path);
        if (kind === "missing") noteKind(path);
        if (kind === "files" && watched && !stamps.has(path)) stamps.set(path, readStamp(path, watched));
      };
      try {
        const outcome = yield* search.run(createHost(disk, depend, noteKind));
        kept.outputCheck = search.toOutputCheck?.(outcome);
        kept.digest = watched && hash(search.summarize(outcome));
        return outcome;
      } catch (error) {
        kept.digest = watched && hash(getMessage(error));
        throw error;
      }
    },
  };
  return kept;
}
