/*
 * Most patterns hold only ordinary names, `*`, `?` and `**`. They are matched here, in less time than fast-glob takes
 * to load. A property test holds the two to the same result.
 */

import type { Match } from "../../../model/glob";
import { createBoundedStore, memo, memoize } from "../../../model/memo";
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

/** The steps that apply in a folder, by their use. */
interface Level {
  /** `{0001..9999}.png` stands for thousands of names, too many to try on each file. */
  literals: Set<string | undefined>;
  wildcards: Step[];
  intoFolders: Step[];
}

function toLevel(steps: Step[]): Level {
  const final = steps.filter(({ next }) => next.length === 0);
  return {
    literals: new Set(final.map(({ literal }) => literal)),
    wildcards: final.filter(({ literal }) => literal === undefined),
    intoFolders: steps.filter(({ next }) => next.length > 0),
  };
}

export function findPlainMatches(tree: Tree, first: Step[]): Match[] {
  // Most folders are entered by a single step, and so share one level.
  const getLevelAfter = memoize((step: Step) => toLevel(step.next));
  const joinLevels = (steps: Step[]): Level => toLevel([...new Set(steps.flatMap(({ next }) => next))]);
  const found: Match[] = [];
  const queue = [{ folder: "", level: toLevel(first) }];
  for (const { folder, level } of queue) {
    for (const item of tree.list(folder)) {
      const name = compose(item.name);
      const fits = (step: Step): boolean => step.name.test(name);
      if (level.literals.has(name) || level.wildcards.some(fits)) found.push(item);
      if (!item.isFolder) continue;
      const entering = level.intoFolders.filter(fits);
      if (entering.length === 0) continue;
      queue.push({
        folder: item.subpath,
        level: entering.length === 1 ? getLevelAfter(entering[0]) : joinLevels(entering),
      });
    }
  }
  return found;
}
