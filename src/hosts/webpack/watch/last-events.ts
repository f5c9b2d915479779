/*
 * For any change below a base, the watcher names only the base. Its timestamps tell in which folders nothing happened,
 * so that saving one file does not mean listing them all again.
 */

import type { Compiler } from "webpack";
import type { Change } from "../../../shared/watch";

const used = new WeakSet<object>();

/** The times of the watcher's last events as of this rebuild, or nothing where it does not keep them well enough. */
export function takeLastEvents({ contextTimestamps, watching }: Compiler): Change["lastEventIn"] {
  // Timestamps that are left from an earlier rebuild tell nothing.
  if (!contextTimestamps || used.has(contextTimestamps)) return undefined;
  used.add(contextTimestamps);
  // Polling records no time for a removal.
  if (!watching || watching.watchOptions.poll || process.env.WATCHPACK_POLLING) return undefined;
  return (folder) => (contextTimestamps.get(folder) as { safeTime?: number } | null | undefined)?.safeTime;
}
