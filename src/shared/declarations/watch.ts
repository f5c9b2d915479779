import { createDependencies } from "../../model/host";
import { createOutputRule } from "../../model/output/rule";
import { createDisk } from "../disk";
import { createPathWatcher, type WatchOptions } from "../watch";
import type { Reader, TypesProject } from "./update";

export interface TypesWatcher {
  /** Resolves after the first update. */
  ready: Promise<void>;
  close(): void;
}

/** Calls `update` now, and after each change to a file in a folder that it has listed. */
export function watchTypes(
  project: TypesProject,
  update: (reader: Reader) => Promise<void>,
  options: WatchOptions,
): TypesWatcher {
  let isClosed = false;
  let isQueued = false;
  const watcher = createPathWatcher({ ...options, aggregateTimeout: 100 }, (paths) => {
    const judge = createOutputRule(project.outputs(), { importer: "", folders: project.sources }, createDisk());
    const isNoise = (path: string): boolean => /\.d\.ts(?:\.\d+\.tmp)?$/.test(path) || judge(path) !== undefined;
    if (isQueued || (paths.length > 0 && paths.every(isNoise))) return;
    isQueued = true;
    updating = updating.then(updateAndWatch);
  });

  async function updateAndWatch(): Promise<void> {
    isQueued = false;
    if (isClosed) return;
    const disk = createDisk();
    const read = createDependencies();
    await update({ disk, depend: (kind, path) => read[kind].add(path) });
    // A resolver reports each folder on its way as a file.
    const files = new Set([...project.sources, ...read.files].filter((path) => disk.kindOf(path) === "file"));
    if (!isClosed) watcher.watch({ files, folders: new Set(disk.listed()), missing: read.missing });
  }

  let updating = updateAndWatch();
  return {
    ready: updating,
    close() {
      isClosed = true;
      watcher.close();
    },
  };
}
