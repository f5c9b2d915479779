import type { Glob } from "../../../model/glob";
import type { ScriptSite } from "../../../model/sites";
import type { ScriptFile } from "./file";
import { resolveReads, type ResolvedRead } from "./reads";
import type { ValuePlan } from "./value/plan";

/** One variable of a statement: its plan, its name, and the identifiers that its files are imported under. */
export interface Variable {
  plan: ValuePlan;
  name: string;
  /** By an entry's index, the identifier under which it is imported for this variable, if it is. */
  imported: readonly (string | undefined)[];
  /** Set if the file only reads it by name, so that it need not be declared. */
  reads?: ResolvedRead[];
  isInType?: boolean;
}

export function createVariable(plan: ValuePlan, { site, entries }: Glob<ScriptSite>, file: ScriptFile): Variable {
  const { binding, layout, load } = plan;
  const name = site.form === "import" ? binding.name : file.name(`_${binding.name.replace(/[^\w$]/g, "_")}`);
  if (load !== "eager") return { plan, name, imported: [] };
  if (layout.kind === "file")
    return { plan, name, imported: entries.map((it) => (it === layout.entry ? name : undefined)) };

  const use = site.form === "import" && layout.kind === "record" ? file.findUse(name) : undefined;
  const reads = use && resolveReads(use, layout);
  // `<icons0 />` would be a tag of HTML.
  const stem = reads && /^[a-z]/.test(name) && use.reads.some(({ isInJsx }) => isInJsx) ? `_${name}` : name;
  return { plan, name, imported: file.numbered(stem, entries.length), reads, isInType: use?.isInType };
}
