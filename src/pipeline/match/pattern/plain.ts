/*
 * Most patterns hold only ordinary names, `*`, `?` and `**`. They are matched here, in less time than fast-glob takes
 * to load. A property test holds the two to the same result.
 */

import type { Match } from "../../../model/glob";
import { createBoundedStore, memo } from "../../../model/memo";
import type { Tree } from "../tree/paths";
import { compose } from "./unicode";

// A name with at most two `*` that is not empty, `.` or `..`.
// Each further `*` in a name would multiply the time that a long name takes to fail.
const PLAIN_SEGMENT = /^(?!\.{0,2}$)[\w.?-]*(?:\*[\w.?-]*){0,2}$/;

/** One segment of a pattern. */
export interface Step {
  name: RegExp;
  /** The one name that fits, if the segment has no wildcard. */
  literal?: string;
  /** The steps that apply inside a folder that fits. The last segment has none. */
  next: Step[];
}

const parsed = createBoundedStore<string, Step[] | undefined>();

/** The steps that apply in the root, or nothing if a pattern needs fast-glob. */
export function parsePlainPatterns(patterns: string[]): Step[] | undefined {
  return memo(parsed, patterns.join("\0"), () => {
    // A final `**` means `**/*`.
    const split = patterns.map((pattern) => pattern.replace(/(?<=^|\/)\*\*$/, "**/*").split("/"));
    if (!split.flat().every((segment) => PLAIN_SEGMENT.test(segment))) return undefined;
    return split.flatMap((segments) => segments.reduceRight(prependSegment, []));
  });
}

/** The steps that apply at a segment, given those that apply after it. */
function prependSegment(next: Step[], segment: string): Step[] {
  const wildcards = segment.replaceAll(".", "\\.").replaceAll("?", ".").replace(/\*+/g, ".*");
  const noDotfile = segment[0] === "." ? "" : "(?!\\.)";
  const name = new RegExp(`^${noDotfile}${wildcards}$`, "su");
  const literal = /[*?]/.test(segment) ? undefined : segment;
  const step = { name, literal, next };
  if (segment !== "**") return [step];
  // `**` stands for no folder, or for one and then itself again.
  step.next = [step, ...next];
  return step.next;
}

export function findPlainMatches(tree: Tree, first: Step[]): Match[] {
  const found: Match[] = [];
  const queue = [{ folder: "", steps: first }];
  for (const { folder, steps } of queue) {
    const final = steps.filter(({ next }) => next.length === 0);
    const intoFolders = steps.filter(({ next }) => next.length > 0);
    // `{0001..9999}.png` stands for thousands of names, too many to try on each file.
    const literals = new Set(final.map(({ literal }) => literal));
    const wildcards = final.filter(({ literal }) => literal === undefined);
    for (const item of tree.list(folder)) {
      const name = compose(item.name);
      const fits = (step: Step): boolean => step.name.test(name);
      if (literals.has(name) || wildcards.some(fits)) found.push(item);
      if (!item.isFolder) continue;
      const inside = new Set(intoFolders.filter(fits).flatMap(({ next }) => next));
      if (inside.size > 0) queue.push({ folder: item.subpath, steps: [...inside] });
    }
  }
  return found;
}
