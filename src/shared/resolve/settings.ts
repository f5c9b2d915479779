import type { RequestKind } from "../../model/host";
import { getImportableExtensions, isSass } from "../../model/language";

/** A `resolve` configuration. */
export interface ResolveSettings {
  extensions?: string[];
  extensionAlias?: Record<string, string | string[]>;
  byDependency?: Record<string, ResolveSettings>;
  [name: string]: unknown;
}

/** What a kind of request sets on top of the configuration. */
export function getSettingsOfKind(kind: RequestKind): ResolveSettings {
  if (kind === "esm" || kind === "commonjs") return { dependencyType: kind, fullySpecified: false };
  const dialect = isSass(kind) ? "sass" : kind;
  return {
    dependencyType: dialect,
    conditionNames: [dialect, "style", "..."],
    mainFields: [dialect, "style"],
    mainFiles: isSass(kind) ? ["_index", "index"] : ["index"],
    extensions: getImportableExtensions(kind),
    fullySpecified: false,
    preferRelative: true,
  };
}

/** Merges as webpack does: objects key by key, arrays in place of `"..."`, and each layer's `byDependency` over it. */
export function mergeSettings(dependencyType: unknown, ...layers: (ResolveSettings | undefined)[]): ResolveSettings {
  return layers.reduce<ResolveSettings>((merged, { byDependency, ...own } = {}) => {
    const specific = byDependency?.[String(dependencyType)] ?? byDependency?.default;
    return mergeValue(mergeValue(merged, own), specific) as ResolveSettings;
  }, {});
}

function mergeValue(base: unknown, over: unknown): unknown {
  if (Array.isArray(over)) return over.flatMap((item) => (item === "..." ? (base ?? []) : [item]));
  if (!isRecord(base) || !isRecord(over)) return over ?? base;
  return { ...base, ...Object.fromEntries(Object.entries(over).map(([key, it]) => [key, mergeValue(base[key], it)])) };
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
