/* The statements, one for each file, that take the place of a glob's `import` or `export … from`. */

import type { Glob, GlobEntry } from "../../../model/glob";
import type { ScriptSite } from "../../../model/sites";
import { printRequest } from "../literal";
import { printBarrelClause, printImportStart, printStatementEnd } from "./loads";
import { getBarrelExport } from "./value/plan";
import type { Variable } from "./variable";

/**
 * The imports are ordered by file and not by variable, so that the files run in order however many bindings there are.
 */
export function printImports(variables: Variable[], glob: Glob<ScriptSite>): string {
  const end = printStatementEnd(glob.site);
  const barrelExport = getBarrelExport(glob);
  const { entries } = glob;
  if (variables.length === 0)
    return entries.map((it) => printBareStart(it, glob, barrelExport) + printRequest(it, glob) + end).join(" ");

  const imports: string[] = [];
  for (const entry of entries) {
    for (const variable of variables) {
      if (variable.imported[entry.index])
        imports.push(printVariableStart(variable, entry) + printRequest(entry, glob) + end);
    }
  }
  return imports.join(" ");
}

/** The start of a statement that declares no variable. */
function printBareStart(entry: GlobEntry, { site }: Glob<ScriptSite>, barrelExport: string | undefined): string {
  return site.form === "export-all" ? `export ${printBarrelClause(barrelExport, entry.key)} from ` : "import ";
}

export function printVariableStart({ plan, imported, reached }: Variable, entry: GlobEntry): string {
  if (reached?.unread.get(entry) === "bare") return "import ";
  // A file that is not read need not have the export.
  const take = reached?.unread.has(entry) ? "*" : plan.take;
  return printImportStart(take, imported[entry.index]!, plan.binding.typeOnly && plan.layout.kind === "file");
}
