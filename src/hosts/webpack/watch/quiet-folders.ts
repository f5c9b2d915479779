/*
 * For any change below a base, the watcher names only the base. Its timestamps tell in which folders nothing happened,
 * so that saving one file does not mean listing them all again.
 */

import { dirname } from "node:path";
import type { Compiler } from "webpack";
import { once } from "../../../model/memo";

export type Timestamps = Pick<Compiler, "fileTimestamps" | "contextTimestamps">;

/** Returns a test for the folders that were watched at both moments, and in which nothing came, went or changed. */
export function createQuietTest(before: Timestamps, now: Timestamps): (folder: string) => boolean {
  const [earlier, later] = [before.fileTimestamps, now.fileTimestamps];
  // A bundler that has given no new timestamps tells nothing.
  if (!earlier || !later || earlier === later) return () => false;
  const getActiveFolders = once(() => {
    const folders = new Set<string>();
    // The watcher makes a new entry for a file at each change.
    later.forEach((entry, path) => earlier.get(path) !== entry && folders.add(dirname(path)));
    earlier.forEach((_entry, path) => later.has(path) || folders.add(dirname(path)));
    return folders;
  });
  return (folder) => isWatchedWhole(folder, before) && isWatchedWhole(folder, now) && !getActiveFolders().has(folder);
}

/** Of any other folder, the watcher knows at most that it exists. */
function isWatchedWhole(folder: string, { contextTimestamps }: Timestamps): boolean {
  return (contextTimestamps?.get(folder) as { safeTime?: number } | null | undefined)?.safeTime !== undefined;
}
