import type { Glob } from "../../../model/glob";
import type { ScriptSite } from "../../../model/sites";
import type { ScriptFile } from "./file";
import { splitVariable, type Split } from "./parts";
import type { ValuePlan } from "./value/plan";

/** One variable of a statement: its plan, its name, and the identifiers that its files are imported under. */
export interface Variable {
  plan: ValuePlan;
  name: string;
  /** By a member's index, the identifier under which it is imported for this variable, if it is. */
  imported: readonly (string | undefined)[];
  /** Set if the file only uses it by name. Then its parts are declared in its place, with getters. */
  split?: Split;
}

export function createVariable(plan: ValuePlan, glob: Glob<ScriptSite>, file: ScriptFile): Variable {
  const { site, members } = glob;
  const { binding, layout, load } = plan;
  const name = site.form === "import" ? binding.name : file.name(`_${binding.name.replace(/[^\w$]/g, "_")}`);
  if (load !== "eager") return { plan, name, imported: [] };
  if (layout.kind === "file")
    return { plan, name, imported: members.map((it) => (it === layout.member ? name : undefined)) };

  return { plan, name, imported: file.numbered(name, members.length), split: splitVariable(plan, glob, file) };
}
