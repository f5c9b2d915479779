/* How things stood on the disk, as texts that can be compared later. */

import { attempt } from "../../model/errors";
import type { Disk } from "../../model/host";
import { stat, type FileSystem } from "../disk";

// On the coarsest file systems, two changes this close together can leave the same time.
const TIME_RESOLUTION = 2000;

/** A text that differs after any change to a file, or to the names in a folder. A very recent change leaves none. */
export function readStamp(path: string, fs: FileSystem): string | undefined {
  const stats = stat(path, fs);
  if (!stats) return "missing";
  const isSettled = Math.abs(Date.now() - stats.mtimeMs) > TIME_RESOLUTION;
  return isSettled ? `${stats.ino} ${stats.mtimeMs} ${stats.ctimeMs} ${stats.size}` : undefined;
}

/** What stands at a path, and where that really lies. An unreadable path gives nothing, and is left for a search to report. */
export function readPresence(path: string, disk: Disk): string | undefined {
  return attempt(() => {
    const kind = disk.kindOf(path);
    return kind ? `${kind} ${disk.realPath(path)}` : "missing";
  });
}
