/* What other plugins have done to the entries that they were shown, carried over to the entries of a later build. */

import { isDeepStrictEqual } from "node:util";
import type { MadeEntries } from "./descriptors";
import type { Entries } from "./match";

type Descriptor = Entries[string];

/** The requests that other plugins have put around those that an entry was shown with. */
interface Additions {
  before: string[];
  after: string[];
}

/** `shown` is what the plugins saw, `current` what they made of that, and `fresh` what the globs give now. */
export function withLaterChanges(shown: MadeEntries, current: Entries, fresh: MadeEntries): Entries {
  const additionsOfAll = Object.entries(shown.entries).map(([name, was]) => findAdditions(was, current[name]));
  const commonAdditions = intersect(additionsOfAll);

  /** Nothing for an entry that a plugin has removed. */
  function carryOver(name: string, descriptor: Descriptor): Descriptor | undefined {
    const isFromGlob = fresh.keyOf.has(name);
    if (!isFromGlob) return descriptor;
    // An entry that is new gets what every entry that was shown has got.
    if (!shown.keyOf.has(name)) return { ...descriptor, import: surround(descriptor, commonAdditions) };
    if (!Object.hasOwn(current, name)) return undefined;
    if (hasSameRequests(shown.entries[name], descriptor)) return current[name];
    const additions = findAdditions(shown.entries[name], current[name]);
    return { ...current[name], import: surround(descriptor, additions) };
  }

  const entries = new Map<string, Descriptor>();
  for (const [name, descriptor] of Object.entries(fresh.entries)) {
    const changed = carryOver(name, descriptor);
    if (changed) entries.set(name, changed);
  }
  return Object.fromEntries(entries);
}

function findAdditions(shown: Descriptor, current: Descriptor | undefined): Additions {
  const ours = new Set(shown.import);
  const requests = current?.import ?? [];
  const firstOfOurs = requests.findIndex((request) => ours.has(request));
  const start = Math.max(firstOfOurs, 0);
  return {
    before: requests.slice(0, start),
    after: requests.slice(start).filter((request) => !ours.has(request)),
  };
}

function intersect(all: Additions[]): Additions {
  const [first = { before: [], after: [] }] = all;
  return {
    before: first.before.filter((request) => all.every(({ before }) => before.includes(request))),
    after: first.after.filter((request) => all.every(({ after }) => after.includes(request))),
  };
}

function surround(descriptor: Descriptor, { before, after }: Additions): string[] {
  return [...before, ...descriptor.import!, ...after];
}

function hasSameRequests(a: Descriptor, b: Descriptor): boolean {
  return isDeepStrictEqual(a.import, b.import);
}
