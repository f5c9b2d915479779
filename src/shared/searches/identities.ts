/*
 * Tells when another folder has taken a watched one's name, as when a generator swaps in its result. It costs nothing for
 * a folder whose parent is watched too, until the system mentions it.
 */

import { dirname } from "node:path";
import { stat } from "../disk";

export interface FolderIdentities {
  /** From now on, follows these folders and no others. Gives the earlier ones that have been removed or made anew. */
  update(folders: Set<string>): string[];
  /** An event has named this path. */
  suspect(path: string): void;
  isAnyReplaced(): boolean;
}

export function createFolderIdentities(): FolderIdentities {
  const identities = new Map<string, string | undefined>();
  const suspects = new Set<string>();
  /** Those with no watched parent. No event tells that a folder above them has been moved away. */
  let outermost: string[] = [];

  const isReplaced = (folder: string): boolean => identities.get(folder) !== identify(folder);

  function isAnyReplaced(): boolean {
    for (const folder of suspects) {
      if (isReplaced(folder)) return true;
      suspects.delete(folder);
    }
    return outermost.some(isReplaced);
  }

  /** What lies below a replaced folder is replaced too, with no event of its own. So this looks at them all. */
  function identifyAgain(): string[] {
    const replaced: string[] = [];
    for (const [folder, identity] of identities) {
      const now = identify(folder);
      if (now !== identity) replaced.push(folder);
      identities.set(folder, now);
    }
    suspects.clear();
    return replaced;
  }

  function update(folders: Set<string>): string[] {
    const replaced = isAnyReplaced() ? identifyAgain() : [];
    for (const folder of identities.keys()) {
      if (!folders.has(folder)) identities.delete(folder);
    }
    for (const folder of folders) {
      if (!identities.has(folder)) identities.set(folder, identify(folder));
    }
    outermost = [...folders].filter((folder) => !folders.has(dirname(folder)));
    return replaced;
  }

  function suspect(path: string): void {
    if (identities.has(path)) suspects.add(path);
  }

  return { update, suspect, isAnyReplaced };
}

/** A new folder often gets the inode of the one that it replaces, but not its time of birth. */
function identify(folder: string): string | undefined {
  const stats = stat(folder);
  return stats && `${stats.ino} ${stats.birthtimeMs}`;
}
