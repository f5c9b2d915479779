/* Whether what was read from the disk still holds, at the cost of a `stat` for each folder. */

import type { DirectoryEntry, Disk } from "../../model/host";
import type { FileSystem } from "../disk";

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

export function isSameListing(a: DirectoryEntry[], b: DirectoryEntry[]): boolean {
  return (
    a.length === b.length &&
    a.every(({ name, kind, target }, at) => name === b[at].name && kind === b[at].kind && target === b[at].target)
  );
}

/** The stamp that each listing's folder had when the listing was last found right. */
const confirmations = new WeakMap<DirectoryEntry[], string>();

/** Lists the folder again, unless its stamp is the one that was confirmed and no event came from it. */
export function isListingCurrent(
  folder: string,
  listing: DirectoryEntry[],
  now: Disk,
  fs: FileSystem,
  hadEvent: boolean,
): boolean {
  const stamp = readStamp(folder, fs);
  if (stamp && !hadEvent && stamp === confirmations.get(listing)) return true;
  try {
    if (!isSameListing(listing, now.list(folder))) return false;
  } catch {
    return false;
  }
  // Where a symlink leads may change with no change to its folder.
  if (stamp && !listing.some(({ target }) => target)) confirmations.set(listing, stamp);
  return true;
}
