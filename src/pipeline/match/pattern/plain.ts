/*
 * Most patterns hold only ordinary names, `*`, `?` and `**`. They are matched here, in less time than fast-glob takes
 * to load. A property test holds the two to the same result.
 */

import type { Match } from "../../../model/glob";
import { createBoundedStore, memo } from "../../../model/memo";
import type { Tree } from "../tree/paths";
import { compose } from "./unicode";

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
    const split = patterns.map((pattern) => pattern.replace(/(?<=^|\/)\*\*$/, "**/*").split("/"));
    if (!split.flat().every((segment) => PLAIN_SEGMENT.test(segment))) return undefined;
    return split.flatMap((segments) => segments.reduceRight(prependSegment, []));
  });
}

function prependSegment(next: Step[], segment: string): Step[] {
  const wildcards = segment.replaceAll(".", "\\.").replaceAll("?", ".").replace(/\*+/g, ".*");
  const name = new RegExp(`^${segment[0] === "." ? "" : "(?!\\.)"}${wildcards}$`, "su");
  const step = { name, literal: /[*?]/.test(segment) ? undefined : segment, next };
  // `**` stands for no folder, or for one and then itself again.
  return segment === "**" ? (step.next = [step, ...next]) : [step];
}

export function findPlainMatches(tree: Tree, first: Step[]): Match[] {
  const found: Match[] = [];
  const queue = [{ folder: "", steps: first }];
  for (const { folder, steps } of queue) {
    const final = steps.filter(({ next }) => next.length === 0);
    // `{0001..9999}.png` stands for thousands of names, too many to try on each file.
    const literals = new Set(final.map(({ literal }) => literal));
    const wildcards = final.filter(({ literal }) => literal === undefined);
    for (const item of tree.list(folder)) {
      const name = compose(item.name);
      if (literals.has(name) || wildcards.some((step) => step.name.test(name))) found.push(item);
      if (!item.isFolder) continue;
      const inside = new Set<Step>();
      for (const step of steps)
        if (step.next.length > 0 && step.name.test(name)) for (const it of step.next) inside.add(it);
      if (inside.size > 0) queue.push({ folder: item.subpath, steps: [...inside] });
    }
  }
  return found;
}
