import { statSync } from "node:fs";
import { relative, sep } from "node:path";
import Watchpack from "watchpack";
import { messageOf } from "../model/errors";
import { noDependencies } from "../model/host";
import { isWithin } from "../model/paths";
import { updateTypes, type TypesJob } from "./types";

/** Updates the declarations now and after each change, until the process is stopped. */
export async function watchTypes(job: TypesJob): Promise<never> {
  const isNoise = (path: string): boolean =>
    path.startsWith(job.out) ||
    job.roots.some(
      (root) =>
        isWithin(root, path) &&
        relative(root, path)
          .split(sep)
          .some((name) => name === "node_modules" || name === ".git"),
    );
  const watcher = new Watchpack({ aggregateTimeout: 100, ignored: isNoise });

  for (;;) {
    const startTime = Date.now();
    const watched = noDependencies();
    for (const root of job.roots)
      watched[statSync(root, { throwIfNoEntry: false })?.isDirectory() ? "folders" : "files"].add(root);
    // A mistake is reported and waited out: the next edit may mend it.
    await updateTypes(job, (kind, path) => watched[kind].add(path)).catch((error) =>
      console.error(`error: ${messageOf(error)}`),
    );
    await new Promise((changed) => {
      watcher.once("aggregated", changed);
      watcher.watch({ files: watched.files, directories: watched.folders, missing: watched.missing, startTime });
    });
    watcher.pause();
  }
}
