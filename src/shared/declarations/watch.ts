import type { Disk, Reader, Search, SearchHost } from "../../model/host";
import { run, wait } from "../../model/task";
import { createDisk } from "../disk";
import { createSearches, type WatchOptions } from "../searches";
import type { TypesProject } from "./update";

export interface FreshTypes {
  /** Resolves after the first update. */
  ready: Promise<void>;
  update(): Promise<void>;
  /** While it watches: updates now if something has changed, with no wait for the event. */
  check?(): Promise<void>;
  close?(): void;
}

/** Calls `update` now, and after each change to a script that it has read or to a folder that it has listed. */
export function watchTypes(
  project: TypesProject,
  update: (reader?: Reader) => Promise<void>,
  options: WatchOptions,
): FreshTypes {
  let watchOptions: WatchOptions | undefined = { ...options, aggregateTimeout: 20 };
  // The whole update is one search. Running it again is all there is to do, so no owner is left to rebuild.
  const searches = createSearches({ getWatchOptions: () => watchOptions, rebuild: () => undefined });
  const search: Search<void> = {
    name: "types",
    run({ disk, depend }) {
      for (const source of project.sources) depend(disk.kindOf(source) === "folder" ? "folders" : "files", source);
      const read: Disk["read"] = (file) => {
        depend("files", file);
        return disk.read(file);
      };
      return wait(update({ disk: { ...disk, read }, depend }));
    },
    summarize: () => "",
  };
  const kept = searches.add({ key: search.name }, search, (reader) => reader as SearchHost);
  return {
    ready: Promise.resolve(run(kept.runOn(createDisk()))),
    update,
    check: searches.check,
    close() {
      watchOptions = undefined;
      searches.close();
    },
  };
}
