import type { Glob, GlobMember } from "../../../model/glob";
import type { ScriptSite } from "../../../model/sites";
import type { ScriptFile } from "./file";
import { getLayoutMembers, type Layout } from "./value/layout";
import type { ValuePlan } from "./value/plan";
import { findReachedLayout } from "./value/reach";

/** One variable of a statement: its plan, its name, and the identifiers that its files are imported under. */
export interface Variable {
  plan: ValuePlan;
  name: string;
  /** By a member's index, the identifier under which it is imported for this variable, if it is. */
  imported: readonly (string | undefined)[];
  /** If the file only reads it by name: the part that it reaches. That part alone is declared, with getters. */
  reached?: { layout: Layout; unread: Map<GlobMember, "named" | "bare"> };
}

export function createVariable(plan: ValuePlan, { site, members }: Glob<ScriptSite>, file: ScriptFile): Variable {
  const { binding, layout, load } = plan;
  const name = site.form === "import" ? binding.name : file.name(`_${binding.name.replace(/[^\w$]/g, "_")}`);
  if (load !== "eager") return { plan, name, imported: [] };
  if (layout.kind === "file")
    return { plan, name, imported: members.map((it) => (it === layout.member ? name : undefined)) };

  const uses = site.form === "import" && layout.kind === "record" ? file.findUses(name) : undefined;
  const imported = file.numbered(name, members.length);
  const part = uses && findReachedLayout(layout, uses);
  if (!part) return { plan, name, imported };
  // TypeScript lets no name be imported from a stylesheet or an image that has no declaration.
  const mayLackTypes = ({ file: path }: GlobMember): boolean => !!file.typeChecked && !/\.[cm]?[jt]sx?$/.test(path);
  const unread = new Map(members.map((it) => [it, mayLackTypes(it) ? "bare" : "named"] as const));
  for (const member of getLayoutMembers(part)) unread.delete(member);
  return { plan, name, imported, reached: { layout: part, unread } };
}
