/* The statements, one for each file, that take the place of a glob's `import` or `export … from`. */

import type { Glob, GlobMember } from "../../../model/glob";
import type { ScriptSite } from "../../../model/sites";
import type { ScriptFile } from "./file";
import { printBarrelClause, printImportStart, printStatementRest } from "./loads";
import { getBarrelExport } from "./value/plan";
import type { Variable } from "./variable";

/**
 * The imports are ordered by file and not by variable, so that the files run in order however many bindings there are.
 */
export function printImports(variables: Variable[], glob: Glob<ScriptSite>, file: ScriptFile): string {
  const barrelExport = getBarrelExport(glob);
  const { members } = glob;
  if (variables.length === 0)
    return members.map((it) => printBareStart(it, glob, barrelExport) + printStatementRest(it, glob, file)).join(" ");

  const imports: string[] = [];
  for (const member of members) {
    for (const variable of variables) {
      if (variable.imported[member.index])
        imports.push(printVariableStart(variable, member) + printStatementRest(member, glob, file));
    }
  }
  return imports.join(" ");
}

/** The start of a statement that declares no variable. */
function printBareStart(member: GlobMember, { site }: Glob<ScriptSite>, barrelExport: string | undefined): string {
  return site.form === "export-all" ? `export ${printBarrelClause(barrelExport, member.key)} from ` : "import ";
}

export function printVariableStart({ plan, imported, split }: Variable, member: GlobMember): string {
  const isUnread = split?.unread.has(member);
  if (isUnread && !split?.namesUnread) return "import ";
  // A file that is not read need not have the export.
  const take = isUnread ? "*" : plan.take;
  return printImportStart(take, imported[member.index]!, plan.binding.typeOnly && plan.layout.kind === "file");
}
