/* The statements, one for each file, that take the place of a glob's `import` or `export … from`. */

import type { Glob, GlobEntry } from "../../../model/glob";
import type { ScriptSite } from "../../../model/sites";
import { printRequest } from "../literal";
import { printBarrelClause, printImportStart, printStatementEnd } from "./loads";
import { getBarrelExport } from "./value/plan";
import type { Variable } from "./variable";

const lastPrinted = new WeakMap<GlobEntry[], { imported: Variable["imported"]; form: string; text: string }>();

/** Scripts in one folder that write the same glob share their entries, and mostly this text too. */
export function printImports(variables: Variable[], glob: Glob<ScriptSite>): string {
  const end = printStatementEnd(glob.site);
  if (variables.length !== 1 || variables[0].reached) return printEachImport(variables, glob, end);
  const [{ imported, plan }] = variables;
  const form = `${plan.take}\0${glob.site.quote}${end}`;
  const last = lastPrinted.get(glob.entries);
  if (last?.imported === imported && last.form === form) return last.text;
  const text = printEachImport(variables, glob, end);
  lastPrinted.set(glob.entries, { imported, form, text });
  return text;
}

/**
 * The imports are ordered by file and not by variable, so that the files run in order however many bindings there are.
 */
function printEachImport(variables: Variable[], glob: Glob<ScriptSite>, end: string): string {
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
