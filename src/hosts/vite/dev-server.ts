import { resolve } from "node:path";
import type { ViteDevServer } from "vite" with { "resolution-mode": "import" };
import { run } from "../../model/task";
import { createDisk } from "../../pipeline/match/tree/disk";
import { touchedBy, type KeptSearch } from "../watch";

/** Keeps a file's search, under the search's name. */
export type Keep = (file: string, name: string, search: KeptSearch) => void;

/** When a file comes or goes and a search gives another list for it, tells the server that the importer has changed. */
export function watchSearches({ watcher }: ViteDevServer, onError: (error: unknown) => void): Keep {
  const searches = new Map<string, { file: string; search: KeptSearch }>();
  const changed = new Set<string>();
  let checking = Promise.resolve();

  async function check(): Promise<void> {
    if (changed.size === 0) return;
    const change = { touches: touchedBy(changed), disk: createDisk() };
    changed.clear();
    const stale = new Set<string>();
    // They stay, for a file that fails to load now may load after the next change.
    for (const { file, search } of [...searches.values()]) if (!(await run(search.holdsAfter(change)))) stale.add(file);
    for (const file of stale) watcher.emit("change", file);
  }

  watcher.on("all", (_event, path) => {
    changed.add(resolve(path));
    checking = checking.then(check).catch(onError);
  });

  return (file, name, search) => {
    searches.set(`${file} ${name}`, { file, search });
    // What lies in the root is watched already.
    watcher.add([...search.dependencies.folders]);
  };
}
