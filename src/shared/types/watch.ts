import { statSync } from "node:fs";
import { relative, sep } from "node:path";
import { isWithin } from "../../model/files/paths";
import { createDependencies, type Host } from "../../model/host";
import { watchpack } from "../../model/libraries";
import { createOutputRule } from "../../model/output/rule";
import type { TypesProject } from "./update";

export interface TypesWatcher {
  /** Resolves after the first update. */
  ready: Promise<void>;
  close(): void;
}

/** Calls `update` now and after each change. With `persistent: false`, the watcher keeps no process alive. */
export function watchTypes(
  project: TypesProject,
  update: (depend: Host["depend"]) => Promise<void>,
  { persistent }: { persistent: boolean },
): TypesWatcher {
  const isNoise = (path: string): boolean =>
    /\.d\.ts$/.test(path) ||
    project.sources.some((root) => {
      if (!isWithin(root, path)) return false;
      const isHidden = relative(root, path)
        .split(sep)
        .some((name) => name === "node_modules" || /^\.[^.]/.test(name));
      const verdict = createOutputRule(project.outputs(), { importer: "", folders: [root] })(path);
      return isHidden || (verdict !== undefined && !verdict.isDoubtful);
    });
  const watcher = new (watchpack())({ aggregateTimeout: 100, ignored: isNoise, persistent });
  let isClosed = false;

  async function updateAndWatch(): Promise<void> {
    watcher.pause();
    const startTime = Date.now();
    const watched = createDependencies();
    for (const path of project.sources) {
      watched[statSync(path, { throwIfNoEntry: false })?.isDirectory() ? "folders" : "files"].add(path);
    }
    await update((kind, path) => watched[kind].add(path));
    if (isClosed) return;
    watcher.once("aggregated", () => void updateAndWatch());
    watcher.watch({ files: watched.files, directories: watched.folders, missing: watched.missing, startTime });
  }

  return {
    ready: updateAndWatch(),
    close() {
      isClosed = true;
      watcher.close();
    },
  };
}
