import type { Glob, GlobMember } from "../../../model/glob";
import type { ScriptSite } from "../../../model/sites";
import type { ScriptFile } from "./file";
import { getLayoutMembers } from "./value/layout";
import type { ValuePlan } from "./value/plan";
import { findParts, type Part } from "./value/reach";

/** One variable of a statement: its plan, its name, and the identifiers that its files are imported under. */
export interface Variable {
  plan: ValuePlan;
  name: string;
  /** By a member's index, the identifier under which it is imported for this variable, if it is. */
  imported: readonly (string | undefined)[];
  /** Set if the file only uses it by name. Then its parts are declared in its place, with getters. */
  split?: Split;
}

interface Split {
  parts: Part[];
  /** The files that no part holds. They still run. */
  unread: Set<GlobMember>;
  /**
   * The unread files are imported by name, and not by `import "./a.js"`. Next.js and React Router keep such a bare
   * import when they remove a variable that only server code uses.
   */
  namesUnread: boolean;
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

function splitVariable(plan: ValuePlan, glob: Glob<ScriptSite>, file: ScriptFile): Split | undefined {
  const uses = glob.site.form === "import" && plan.layout.kind === "record" && file.findUses(plan.binding.name);
  const parts = uses && findParts(plan.layout, uses, glob.usingThis);
  if (!parts) return undefined;
  const read = new Set(parts.flatMap(({ layout }) => getLayoutMembers(layout)));
  const unread = new Set(glob.members.filter((member) => !read.has(member)));
  return { parts, unread, namesUnread: file.allowsDeadCode && read.size > 0 };
}
