/*
 * Which part of an object or a tree each use of its variable reaches. Each part becomes an object of its own, so a
 * bundler drops a file together with the code that reads it, as it does behind a barrel.
 */

import { memo } from "../../../../model/memo";
import type { PropertyUse, Span } from "../../../../model/sites";
import type { Layout } from "./layout";

/** What some uses reach of a value. It may be all of it. */
export interface Part {
  layout: Layout;
  /** Where those uses name the variable. */
  places: Span[];
}

/** What a use needs that no part gives: the `whole` value, or a `plain` one, which has no getters and can be changed. */
type Need = "whole" | "plain";

/** The parts that the uses reach, or nothing if one of them looks at all keys or may change the value. */
export function findParts(whole: Layout, uses: PropertyUse[], usingThis = new Set<string>()): Part[] | undefined {
  const byPlace = new Map<Span, PropertyUse[]>();
  for (const use of uses.toSorted((a, b) => a.variable.start - b.variable.start))
    if (use.action !== "type") memo(byPlace, use.variable, () => []).push(use);

  const parts = new Map<string, Part>();
  for (const [place, usesThere] of byPlace) {
    const needs = usesThere.map((use) => findNeed(whole, use, usingThis));
    if (needs.includes("plain")) return undefined;
    const ways = usesThere.map(({ names }) => names);
    const layout = needs.includes("whole") ? whole : pick(whole, ways);
    const identity = layout === whole ? "" : describe(layout);
    memo(parts, identity, () => ({ layout, places: [] })).places.push(place);
  }
  // Each part has the type of the whole, so any will do for `typeof`.
  const [first] = parts.values();
  for (const { variable, action } of uses) if (action === "type") first.places.push(variable);
  return [...parts.values()];
}

function findNeed(layout: Layout, use: PropertyUse, usingThis: Set<string>, depth = 0): Need | undefined {
  if (layout.kind !== "record") return undefined;
  const name = use.names[depth];
  const action = depth === use.names.length - 1 ? use.action : "read";
  // With no name left, all keys are looked at, or a folder of a tree is passed on.
  if (name === undefined || action === "write") return "plain";
  const inner = layout.properties.get(name);
  // A key that no file has may be a method such as `hasOwnProperty`, or one that a call has added through `this`.
  if (!inner) return name in Object.prototype || usingThis.size > 0 ? "whole" : undefined;
  const passesThis = action === "call" && inner.kind === "file" && usingThis.has(inner.member.file);
  return passesThis ? "whole" : findNeed(inner, use, usingThis, depth + 1);
}

/** The layout with only the properties that lie on one of the `ways`. */
function pick(layout: Layout, ways: string[][]): Layout {
  if (layout.kind !== "record") return layout;
  const properties = new Map<string, Layout>();
  for (const name of new Set(ways.map(([first]) => first))) {
    const inner = layout.properties.get(name);
    const onward = ways.filter(([first]) => first === name).map((way) => way.slice(1));
    if (inner) properties.set(name, pick(inner, onward));
  }
  return { kind: "record", properties };
}

function describe(layout: Layout): string {
  if (layout.kind !== "record") return "";
  return JSON.stringify(Array.from(layout.properties, ([name, inner]) => [name, describe(inner)]));
}
