/* Which part of an object or a tree a script can reach. The bundler shakes out the files that the rest would hold. */

import { memo } from "../../../../model/memo";
import type { PropertyUse } from "../../../../model/sites";
import type { Layout } from "./layout";

/** The part of `whole` that the uses can reach, or nothing if one of them may change it. */
export function findReachedLayout(whole: Layout, uses: PropertyUse[]): Layout | undefined {
  if (whole.kind !== "record") return whole;
  const properties = new Map<string, Layout>();
  let needsAll = false;
  const inner = new Map<string, PropertyUse[]>();
  for (const { names, action } of uses) {
    const [name, ...rest] = names;
    // With no name left, all keys are looked at, or a folder of a tree is passed on.
    if (name === undefined || (action === "write" && rest.length === 0)) return undefined;
    needsAll ||= !whole.properties.has(name) || (action === "call" && rest.length === 0);
    memo(inner, name, () => []).push({ names: rest, action });
  }
  for (const [name, layout] of whole.properties) {
    if (!inner.has(name)) continue;
    const reached = findReachedLayout(layout, inner.get(name)!);
    if (!reached) return undefined;
    properties.set(name, reached);
  }
  return needsAll ? whole : { kind: "record", properties };
}
