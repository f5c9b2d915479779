import type { Glob, GlobMember } from "../../../model/glob";
import type { ScriptLanguage } from "../../../model/language";
import type { ScriptSite } from "../../../model/sites";
import type { Task } from "../../../model/task";
import { createBannerPath, runBanner } from "../banner";
import type { Edit } from "../edits";
import type { ScriptFile } from "./file";
import type { HotRefresh, PrintUpdatedValue } from "./hot";
import { printImports, printVariableStart } from "./imports";
import { printExportName, printStatementEnd } from "./loads";
import { foldScript } from "./one-line";
import { emitParts } from "./parts";
import { createCast } from "./value/typed-value";
import { printValue } from "./value";
import type { ValuePlan } from "./value/plan";
import { createVariable } from "./variable";

export interface Statement {
  imports: string;
  declarations: string;
  /** The statements include an `import` or an `export`. */
  isModuleSyntax: boolean;
  /** Assignments that rebuild its variables from freshly imported modules. */
  refresh: HotRefresh["assignments"];
  /** The edits to the places that use its variables. */
  renames: Edit[];
  bannerDeclares: boolean;
}

/** The code for an `import` or `export … from` statement. */
export function* emitStatement(glob: Glob<ScriptSite>, plans: ValuePlan[], file: ScriptFile): Task<Statement> {
  const { site, members, settings } = glob;
  const variables = plans.map((plan) => createVariable(plan, glob, file));

  let banner: string | undefined;
  const main = variables.find(({ plan }) => plan.binding.kind === "default");
  if (settings.banner && site.form === "import" && members.length > 0) {
    const paths = members.map((member) => {
      const holder = variables.find(({ imported }) => imported[member.index]);
      const start = holder ? printVariableStart({ ...holder, split: undefined }, member) : "import ";
      return createBannerPath(
        member,
        glob,
        holder?.imported[member.index],
        (literal) => start + literal + printStatementEnd(member, site, file),
      );
    });
    banner = yield* runBanner(settings.banner, paths, main?.name);
  }

  // A banner's code may read the variable, or the identifier of any file.
  if (banner) for (const variable of variables) variable.split = undefined;
  // Even an empty one takes the place of the default import's declaration.
  if (main && banner !== undefined) main.split = undefined;
  const imports = printImports(variables, glob, file);
  const declarations: string[] = [];
  const refresh: Statement["refresh"] = [];
  const renames: Edit[] = [];
  for (const variable of variables) {
    const { plan, name, imported, split } = variable;
    const isImport = plan.layout.kind === "file" && plan.load === "eager";
    if (split) {
      // Getters read the modules of a hot update by themselves.
      const emitted = emitParts(variable, glob, file);
      declarations.push(...emitted.declarations);
      renames.push(...emitted.renames);
    } else if (!isImport && (variable !== main || banner === undefined)) {
      const cast = createCast(plan, glob, file);
      const valueWith = (printUpdated?: PrintUpdatedValue): string => {
        const leaf = (member: GlobMember): string =>
          printUpdated?.(member, plan.take, imported[member.index]!) ?? imported[member.index]!;
        return cast(printValue(plan, glob, file, leaf));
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
    renames,
    bannerDeclares: banner !== undefined && main !== undefined,
  };
}
