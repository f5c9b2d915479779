/*
 * TypeScript gives an ambient module a `default` that holds all of it, unless the module has `__esModule`. No value of
 * a glob has that `default`. It shows in the result of `import()`, and it hides a file whose key is `default`.
 */

import type { TypeScope } from "../../../pipeline/emit";
import { getDistinctNeeds, type TypeNeed } from "./type-needs";

/** Among named exports, this ends the synthetic default. As a type it is no property of the value. */
export const ES_MODULE_EXPORT = "export type __esModule = never;";

/**
 * How to state the value that `whole` and the `defaults` ask for: by a `plain` `export =`, where the synthetic default
 * does no harm; by named `exports`; or by an `export =` that is `marked` by `withoutSyntheticDefault()`.
 */
export function chooseStatement(
  whole: TypeNeed[],
  defaults: TypeNeed[],
): "plain" | "exports" | "marked" | "impossible" {
  if (!whole.some(isHarmed)) return "plain";
  const isOneRecord = whole[0].plan!.layout.kind === "record" && getDistinctNeeds(whole).length === 1;
  if (isOneRecord && defaults.length === 0) return "exports";
  const someHasDefaultKey = [...whole, ...defaults].some(hasDefaultKey);
  if (someHasDefaultKey && defaults.length > 0) return "impossible";
  // Under `import * as`, a marked value that has a `default` loses all of its properties.
  const hasNamespace = whole.some(({ plan }) => plan!.binding.kind === "namespace");
  return hasNamespace && (someHasDefaultKey || defaults.length > 0) ? "impossible" : "marked";
}

function hasDefaultKey({ plan }: TypeNeed): boolean {
  const { layout } = plan!;
  if (layout.kind === "record") return layout.properties.has("default");
  return layout.kind === "merge" && layout.members.some(({ key }) => key === "default");
}

/** Whether the synthetic default would show in this value, or hide one of its keys. */
function isHarmed(need: TypeNeed): boolean {
  // With no match, the type allows any key.
  const { site, members } = need.use.glob;
  return members.length > 0 && (site.form === "dynamic" || hasDefaultKey(need));
}

/**
 * The type for `export =`, with no synthetic default. Code cannot see a private member, while an import can: so with
 * `servesDefaultImport`, that still gets the whole value.
 */
export function withoutSyntheticDefault(type: string, servesDefaultImport: boolean, scope: TypeScope): string {
  if (!servesDefaultImport)
    return `(${type}) & ${scope.helper("_GlobModule", (name) => `class ${name} { private __esModule: never; }`)}`;
  const write = (name: string): string => `class ${name}<T> { private __esModule: never; private default: T; }`;
  return `(${type}) & ${scope.helper("_GlobModule", write)}<${type}>`;
}
