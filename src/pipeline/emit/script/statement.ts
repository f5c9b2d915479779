import type { Glob, GlobEntry } from "../../../model/glob";
import type { ScriptLanguage } from "../../../model/language";
import type { ScriptSite } from "../../../model/sites";
import type { Task } from "../../../model/task";
import { createBannerPath, runBanner } from "../banner";
import type { Edit } from "../edits";
import { printRequest } from "../literal";
import type { ScriptFile } from "./file";
import type { HotRefresh, PrintUpdatedValue } from "./hot";
import { printBarrelClause, printExportName, printImportStart, printStatementEnd } from "./loads";
import { foldScript } from "./one-line";
import { getEntriesRead, resolveReads, type ResolvedRead } from "./reads";
import { printValue } from "./value";
import { getBarrelExport, type ValuePlan } from "./value/plan";
import { castValue, declareType } from "./value/typed-value";

export interface Statement {
  imports: string;
  declarations: string;
  /** The statements include an `import` or an `export`. */
  isModuleSyntax: boolean;
  /** Assignments that rebuild its variables from freshly imported modules. */
  refresh: HotRefresh["assignments"];
  bannerDeclares: boolean;
  /** The edits that turn reads such as `icons.Home` into the imports themselves. */
  readEdits: Edit[];
}

/** One variable of the statement: its plan, its name, and the identifiers that its files are imported under. */
interface Variable {
  plan: ValuePlan;
  name: string;
  /** By an entry's index, the identifier under which it is imported for this variable, if it is. */
  imported: (string | undefined)[];
  /** Set if the file only reads it by name, so that it need not be declared. */
  reads?: ResolvedRead[];
  isInType?: boolean;
}

/** The code for an `import` or `export … from` statement. */
export function* emitStatement(glob: Glob<ScriptSite>, plans: ValuePlan[], file: ScriptFile): Task<Statement> {
  const { site, entries, settings } = glob;
  const variables = plans.map((plan) => createVariable(plan, glob, file));

  let banner: string | undefined;
  const main = variables.find(({ plan }) => plan.binding.kind === "default");
  if (settings.banner && site.form === "import" && entries.length > 0) {
    const paths = entries.map((entry) => {
      const holder = variables.find(({ imported }) => imported[entry.index]);
      const start = holder ? printVariableStart(holder, entry) : "import ";
      return createBannerPath(
        entry,
        glob,
        holder?.imported[entry.index],
        (literal) => start + literal + printStatementEnd(site),
      );
    });
    banner = yield* runBanner(settings.banner, paths, main?.name);
  }

  // A banner's code may read the variable, or the identifier of any file.
  if (banner) for (const variable of variables) variable.reads = undefined;
  const imports = printImports(variables, glob);
  const readEdits: Edit[] = [];
  const declarations: string[] = [];
  const refresh: Statement["refresh"] = [];
  for (const variable of variables) {
    const { plan, name, imported, reads } = variable;
    if (reads) {
      for (const { layout, ...span } of reads) {
        readEdits.push({
          ...span,
          text: printValue({ ...plan, layout }, glob, file, (entry) => imported[entry.index]!),
        });
      }
      if (variable.isInType && file.typeChecked)
        declarations.push(`declare const ${name}: ${declareType(plan, glob, file)};`);
      continue;
    }
    const isImport = plan.layout.kind === "file" && plan.load === "eager";
    if (!isImport && (variable !== main || banner === undefined)) {
      const valueWith = (printUpdated?: PrintUpdatedValue): string => {
        const leaf = (entry: GlobEntry): string =>
          printUpdated?.(entry, plan.take, imported[entry.index]!) ?? imported[entry.index]!;
        return castValue(printValue(plan, glob, file, leaf), plan, glob, file);
      };
      const value = valueWith();
      declarations.push(`${file.isDocument ? "export " : ""}var ${name} = ${value};`);
      if (plan.load === "eager")
        refresh.push((printUpdated) => `${name} = ${printUpdated ? valueWith(printUpdated) : value};`);
    }
    if (site.form === "export") {
      declarations.push(
        `export ${plan.binding.typeOnly ? "type " : ""}{ ${name} as ${printExportName(plan.binding.name)} };`,
      );
    }
  }
  if (banner) {
    declarations.push(foldScript(banner, glob.language as ScriptLanguage));
  }

  return {
    imports,
    declarations: declarations.join(" "),
    isModuleSyntax: imports !== "" || (site.form === "export" && variables.length > 0),
    refresh,
    bannerDeclares: banner !== undefined && main !== undefined,
    readEdits,
  };
}

/**
 * The imports are ordered by file and not by variable, so that the files run in order however many bindings there are.
 */
function printImports(variables: Variable[], glob: Glob<ScriptSite>): string {
  const end = printStatementEnd(glob.site);
  const barrelExport = getBarrelExport(glob);
  const { entries } = glob;
  if (variables.length === 0)
    return entries.map((it) => printBareStart(it, glob, barrelExport) + printRequest(it, glob) + end).join(" ");

  const read = variables.map(({ reads }) => reads && getEntriesRead(reads));
  const imports: string[] = [];
  for (const entry of entries) {
    for (let at = 0; at < variables.length; at++) {
      if (!variables[at].imported[entry.index]) continue;
      // TypeScript drops an import whose name is never used, and the file's effects with it.
      const start = read[at]?.has(entry) === false ? "import " : printVariableStart(variables[at], entry);
      imports.push(start + printRequest(entry, glob) + end);
    }
  }
  return imports.join(" ");
}

/** The start of a statement that declares no variable. */
function printBareStart({ key }: GlobEntry, { site }: Glob<ScriptSite>, barrelExport: string | undefined): string {
  return site.form === "export-all" ? `export ${printBarrelClause(barrelExport, key)} from ` : "import ";
}

function printVariableStart({ plan, imported }: Variable, entry: GlobEntry): string {
  return printImportStart(plan.take, imported[entry.index]!, plan.binding.typeOnly && plan.layout.kind === "file");
}

function createVariable(plan: ValuePlan, { site, entries }: Glob<ScriptSite>, file: ScriptFile): Variable {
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
