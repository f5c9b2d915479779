/* What a script asks of a glob's value in vain. */

import type { Glob } from "../../../model/glob";
import { suggestKey } from "../../../model/hints";
import type { ScriptSite } from "../../../model/sites";
import { getKey, type KeyStyle } from "../../syntax/keys";
import type { ScriptFile } from "./file";
import type { Layout } from "./value/layout";
import type { ValuePlan } from "./value/plan";

export function findValueWarnings(glob: Glob<ScriptSite>, plans: ValuePlan[], file: ScriptFile): string[] {
  const { site, settings } = glob;
  const { attributes, form } = site;
  const isBarrel = form === "export-all" && attributes.import;
  const callbackGetsKeys = [settings.banner, settings.filter, settings.sort].some((it) => typeof it === "function");
  if (attributes.key && !isBarrel && !callbackGetsKeys && plans.every(({ layout }) => layout.kind === "list")) {
    const wayOut = plans.length > 0 ? 'Add shape: "object", or remove it' : "Remove it";
    return [`key: "${attributes.key}" changes nothing, as this gives no value with keys. ${wayOut}.`];
  }
  // A banner may declare the variable with other keys.
  const read = plans.filter(({ layout }) => form === "import" && layout.kind === "record" && !settings.banner);
  const warnings = read.flatMap(({ binding, layout }) => {
    const uses = file.findUses(binding.name) ?? [];
    // The file may add a key of its own.
    if (uses.some(({ action }) => action === "write")) return [];
    return uses.flatMap(({ names }) => findNearKey(binding.name, names, layout, glob));
  });
  return [...new Set(warnings)];
}

function findNearKey(variable: string, names: string[], layout: Layout, glob: Glob, depth = 0): string[] {
  if (layout.kind !== "record" || depth === names.length) return [];
  const inner = layout.properties.get(names[depth]);
  if (inner) return findNearKey(variable, names, inner, glob, depth + 1);
  const way = names.slice(0, depth + 1);
  const hint = suggestKey(names[depth], layout.properties.keys(), (style) => wouldHaveKey(way, style, glob));
  return hint ? [`${variable}.${way.join(".")} is undefined. ${hint}`] : [];
}

/** Whether a style of keys would give the value these nested properties, and no two files one key. */
function wouldHaveKey(way: string[], style: KeyStyle, { members, base, settings }: Glob): boolean {
  const keys = members.map(({ match }) => `${getKey(match, base, style, settings.shape === "tree").normalize()}/`);
  return new Set(keys).size === keys.length && keys.some((key) => key.startsWith(`${way.join("/")}/`));
}
