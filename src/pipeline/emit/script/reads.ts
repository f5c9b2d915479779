/*
 * `icons.Home` becomes the import of that file, as a bundler makes of a namespace. With no object to hold them, the
 * files that nobody reads are shaken out, and a file in a cycle is not read before it has run.
 */

import type { GlobEntry } from "../../../model/glob";
import type { PropertyRead, Span, VariableUse } from "../../../model/sites";
import { getLayoutEntries, type Layout } from "./value/layout";

/** A span of the source, and the part of the value that it stands for. */
export interface ResolvedRead extends Span {
  layout: Layout;
}

/** What each read stands for, or nothing if one of them needs the object. */
export function resolveReads({ reads }: VariableUse, layout: Layout): ResolvedRead[] | undefined {
  const resolved = reads.map((read) => resolveRead(read, layout));
  return resolved.every((it) => it !== undefined) ? resolved : undefined;
}

export function getEntriesRead(reads: ResolvedRead[]): Set<GlobEntry> {
  return new Set(reads.flatMap(({ layout }) => getLayoutEntries(layout)));
}

function resolveRead({ steps, destructured }: PropertyRead, whole: Layout): ResolvedRead | undefined {
  const propertyOf = (layout: Layout | undefined, name: string): Layout | undefined =>
    layout?.kind === "record" ? layout.properties.get(name) : undefined;
  if (destructured) {
    const { start, end, names } = destructured;
    // A folder of a tree is an object of its own, which could be passed on.
    if (!names.every((name) => propertyOf(whole, name)?.kind === "file")) return undefined;
    const properties = new Map(names.map((name) => [name, propertyOf(whole, name)!]));
    return { start, end, layout: { kind: "record", properties } };
  }
  let layout: Layout | undefined = whole;
  for (const { name, start, end } of steps) {
    layout = propertyOf(layout, name);
    if (layout?.kind === "file") return { start, end, layout };
  }
  return undefined;
}
