/* What a script asks of a glob's value in vain. */

import type { Glob } from "../../../model/glob";
import { suggestKey } from "../../../model/hints";
import type { ScriptSite } from "../../../model/sites";
import type { ScriptFile } from "./file";
import type { Layout } from "./value/layout";
import type { ValuePlan } from "./value/plan";

export function findValueWarnings(
  { site, settings }: Glob<ScriptSite>,
  plans: ValuePlan[],
  file: ScriptFile,
): string[] {
  const { attributes, form } = site;
  const isBarrel = form === "export-all" && attributes.import;
  const callbackGetsKeys = [settings.banner, settings.filter, settings.sort].some((it) => typeof it === "function");
  if (attributes.key && !isBarrel && !callbackGetsKeys && plans.every(({ layout }) => layout.kind === "list")) {
    const wayOut = plans.length > 0 ? 'Add shape: "object", or remove it' : "Remove it";
    return [`key: "${attributes.key}" changes nothing, as this gives no value with keys. ${wayOut}.`];
  }
  // A banner may declare the variable with other keys.
  const read = plans.filter(
    ({ layout, load }) => form === "import" && layout.kind === "record" && load === "eager" && !settings.banner,
  );
  const warnings = read.flatMap(({ binding, layout }) =>
    (file.findUses(binding.name) ?? []).flatMap(({ names, action }) =>
      action === "write" ? [] : findNearKey(binding.name, names, layout),
    ),
  );
  return [...new Set(warnings)];
}

function findNearKey(owner: string, [name, ...rest]: string[], layout: Layout): string[] {
  if (layout.kind !== "record" || name === undefined) return [];
  const inner = layout.properties.get(name);
  if (inner) return findNearKey(`${owner}.${name}`, rest, inner);
  const hint = suggestKey(name, layout.properties.keys());
  return hint ? [`${owner}.${name} is undefined. ${hint}`] : [];
}
