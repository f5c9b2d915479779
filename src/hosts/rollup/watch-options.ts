/* The tool's settings for watching, as our own watcher takes them. */

import { isAbsolute, join } from "node:path";
import type { Matcher } from "anymatch";
import { climb, isWithin, toSlashes } from "../../model/files/paths";
import { anymatch } from "../../model/libraries";
import { stat } from "../../shared/disk";
import type { WatchOptions } from "../../shared/searches";
import type { ChokidarOptions } from "./api";

export function toWatchOptions(given: ChokidarOptions, root: string): WatchOptions {
  // As in chokidar, the environment has the last word.
  const { CHOKIDAR_USEPOLLING: forced, CHOKIDAR_INTERVAL: interval } = process.env;
  const polls = forced === undefined ? given.usePolling : !/^(?:false|0|)$/i.test(forced);
  const poll = polls ? Number(interval) || (given.pollInterval ?? given.interval ?? 100) : undefined;
  return { aggregateTimeout: 20, poll, ignored: given.ignored ? createIgnoreTest(given, root) : undefined };
}

/** Watchpack reads `ignored` otherwise than chokidar, so chokidar's own matcher is asked. */
function createIgnoreTest({ ignored, cwd = "" }: ChokidarOptions, root: string): (path: string) => boolean {
  const place = (pattern: string): string => toSlashes(isAbsolute(pattern) ? pattern : join(cwd, pattern));
  const ignoring: unknown[] = [];
  const sparing: string[] = [];
  for (const matcher of [ignored].flat(2)) {
    if (typeof matcher !== "string") ignoring.push(matcher);
    else if (matcher.startsWith("!")) sparing.push(place(matcher.slice(1)));
    else if (matcher) ignoring.push(place(matcher));
  }
  const matchesIgnoring = anymatch()(ignoring as Matcher, null, { dot: true });
  const matchesSparing = anymatch()(sparing, null, { dot: true });
  const hasFunction = ignoring.some((it) => typeof it === "function");

  /** chokidar asks a function twice: with the path alone, and then with its `stats` too. */
  function isNamed(path: string): boolean {
    if (matchesIgnoring([path])) return true;
    const stats = hasFunction ? stat(path) : undefined;
    return stats !== undefined && matchesIgnoring([path, stats]);
  }

  // chokidar walks down from the root, and does not enter an ignored folder.
  return (path) => {
    if (matchesSparing(path)) return false;
    const above = [...climb(path)].slice(1).filter((folder) => folder !== root && isWithin(root, folder));
    return isNamed(path) || above.some((folder) => isNamed(folder) && !matchesSparing(folder));
  };
}
