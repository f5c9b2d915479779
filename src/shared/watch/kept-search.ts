/* A search, kept with what it read so that it can be run again after a change. */

import { createHash } from "node:crypto";
import { getMessage } from "../../model/errors";
import { createDependencies, type Dependencies, type Disk, type Search, type SearchHost } from "../../model/host";
import type { OutputCheck } from "../../model/output";
import type { Task } from "../../model/task";
import type { FileSystem } from "../disk";
import { readStamp } from "./stamps";

/**
 * Makes a host for one run of a search. A file that matters only by being there, and not by its content, is reported to
 * `dependOnPresence`.
 */
export type SearchHostFactory = (
  disk: Disk,
  depend: SearchHost["depend"],
  dependOnPresence: (file: string) => void,
) => SearchHost;

/** All but `search` is as of its last run. */
export interface KeptSearch<T = unknown> {
  search: Search<T>;
  /** Nothing if it failed. */
  result?: { outcome: T };
  /** A hash of its outcome, or of its error. */
  digest: string;
  disk: Disk;
  dependencies: Dependencies;
  /** The stamp of each file whose content it read. */
  stamps: Map<string, string | undefined>;
  /** What stood at each path that it only looked for. */
  kinds: Map<string, ReturnType<Disk["kindOf"]>>;
  runOn(disk: Disk): Task<T>;
  /** What to hold against the output, if it found anything near that. */
  toOutputCheck(): OutputCheck | undefined;
}

/** It has not run yet. */
export function createKeptSearch<T>(
  search: Search<T>,
  disk: Disk,
  createHost: SearchHostFactory,
  fs: FileSystem,
): KeptSearch<T> {
  const hash = (text: string): string => createHash("sha256").update(text).digest("base64");
  const startAfresh = (): Pick<KeptSearch<T>, "result" | "dependencies" | "stamps" | "kinds"> => ({
    result: undefined,
    dependencies: createDependencies(),
    stamps: new Map(),
    kinds: new Map(),
  });
  const kept: KeptSearch<T> = {
    search,
    digest: "",
    disk,
    ...startAfresh(),
    toOutputCheck: () => kept.result && search.toOutputCheck?.(kept.result.outcome),
    *runOn(disk) {
      const { dependencies, stamps, kinds } = Object.assign(kept, { disk }, startAfresh());
      const noteKind = (path: string): unknown => kinds.has(path) || kinds.set(path, disk.kindOf(path));
      const depend: SearchHost["depend"] = (kind, path) => {
        dependencies[kind].add(path);
        if (kind === "missing") noteKind(path);
        if (kind === "files" && !stamps.has(path)) stamps.set(path, readStamp(path, fs));
      };
      try {
        const outcome = yield* kept.search.run(createHost(disk, depend, noteKind));
        [kept.result, kept.digest] = [{ outcome }, hash(kept.search.summarize(outcome))];
        return outcome;
      } catch (error) {
        kept.digest = hash(getMessage(error));
        throw error;
      }
    },
  };
  return kept;
}
