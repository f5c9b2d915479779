/* Whether what was read from the disk still holds, at the cost of a `stat` for each folder. */

import type { ListedName, Disk } from "../../model/host";
import { createDisk, type FileSystem } from "../disk";

// On the coarsest file systems, two changes this close together can leave the same time.
const TIME_RESOLUTION = 2000;

/** A text that differs after any change to a file, or to the names in a folder. A very recent change leaves none. */
export function readStamp(path: string, fs: FileSystem): string | undefined {
  try {
    const stats = fs.statSync(path, { throwIfNoEntry: false });
    if (!stats) return "missing";
    const isSettled = Math.abs(Date.now() - stats.mtimeMs) > TIME_RESOLUTION;
    return isSettled ? `${stats.ino} ${stats.mtimeMs} ${stats.ctimeMs} ${stats.size}` : undefined;
  } catch {
    return "missing";
  }
}

export function isSameListing(a: ListedName[], b: ListedName[]): boolean {
  const isSame = ({ name, kind, target }: ListedName, at: number): boolean =>
    name === b[at].name && kind === b[at].kind && target === b[at].target;
  return a === b || (a.length === b.length && a.every(isSame));
}

/**
 * Returns a function that gives a new view of the disk. A view takes a listing from the view before it, if the folder has
 * the same stamp and no event came from it.
 */
export function createDiskViews(fs: FileSystem): (foldersWithEvents: Set<string>) => Disk {
  let latest = new Map<string, { stamp: string; listing: ListedName[] }>();
  return (foldersWithEvents) => {
    const [earlier, own] = [latest, (latest = new Map())];
    return createDisk(fs, (folder, read) => {
      const stamp = readStamp(folder, fs);
      const known = foldersWithEvents.has(folder) ? undefined : earlier.get(folder);
      const listing = known && known.stamp === stamp ? known.listing : read();
      // Where a symlink leads may change with no change to its folder.
      if (listing === known?.listing) own.set(folder, known);
      else if (stamp && !listing.some(({ target }) => target)) own.set(folder, { stamp, listing });
      return listing;
    });
  };
}
