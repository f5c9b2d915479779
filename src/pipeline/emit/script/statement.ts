import type { Glob, Member } from "../../../model/glob";
import type { ScriptLanguage } from "../../../model/language";
import type { ScriptSite } from "../../../model/sites";
import type { Task } from "../../../model/task";
import { bannerPath, runBanner } from "../banner";
import { literalOf } from "../literal";
import type { ScriptFile } from "./file";
import type { Newer, Refresh } from "./hot";
import { exportName, importStart, statementEnd } from "./loads";
import { scriptOnOneLine } from "./one-line";
import { valueOf } from "./value";
import type { Plan } from "./value/plan";
import { typedValue } from "./value/typed-value";

export interface Statement {
  imports: string;
  declarations: string;
  /** The statements include an `import` or an `export`. */
  isModuleSyntax: boolean;
  /** Assignments that rebuild its variables from freshly imported modules. */
  refresh: Refresh["assignments"];
  bannerDeclares: boolean;
}

/** A plan with the names that it goes by. */
interface Variable {
  plan: Plan;
  name: string;
  /** By a member's index, the identifier under which it is imported for this variable, if it is. */
  imported: (string | undefined)[];
}

/** The code for an `import` or `export … from` statement. */
export function* emitStatement(glob: Glob<ScriptSite>, plans: Plan[], file: ScriptFile): Task<Statement> {
  const { site, members, settings } = glob;
  const variables = plans.map((plan) => variableOf(plan, glob, file));
  const imports = importsOf(variables, glob);

  let banner: string | undefined;
  const main = variables.find(({ plan }) => plan.binding.kind === "default");
  if (settings.banner && site.form === "import" && members.length > 0) {
    const paths = members.map((member) => {
      const holder = variables.find(({ imported }) => imported[member.index]);
      const start = holder ? startOf(holder, member) : "import ";
      return bannerPath(
        member,
        glob,
        holder?.imported[member.index],
        (literal) => start + literal + statementEnd(site),
      );
    });
    banner = yield* runBanner(settings.banner, paths, main?.name);
  }

  const declarations: string[] = [];
  const refresh: Statement["refresh"] = [];
  for (const variable of variables) {
    const { plan, name, imported } = variable;
    const isImport = plan.layout.kind === "file" && plan.load === "eager";
    if (!isImport && (variable !== main || banner === undefined)) {
      const valueWith = (newer?: Newer): string => {
        const leaf = (member: Member): string =>
          newer?.(member, plan.take, imported[member.index]!) ?? imported[member.index]!;
        return typedValue(valueOf(plan, glob, file, leaf), plan, glob, file);
      };
      const value = valueWith();
      declarations.push(`${file.isDocument ? "export " : ""}var ${name} = ${value};`);
      if (plan.load === "eager") refresh.push((newer) => `${name} = ${newer ? valueWith(newer) : value};`);
    }
    if (site.form === "export") {
      declarations.push(
        `export ${plan.binding.typeOnly ? "type " : ""}{ ${name} as ${exportName(plan.binding.name)} };`,
      );
    }
  }
  if (banner) {
    declarations.push(scriptOnOneLine(banner, glob.language as ScriptLanguage));
  }

  return {
    imports,
    declarations: declarations.join(" "),
    isModuleSyntax: imports !== "" || (site.form === "export" && variables.length > 0),
    refresh,
    bannerDeclares: banner !== undefined && main !== undefined,
  };
}

/** File by file, so that they run in order however many bindings there are. */
function importsOf(variables: Variable[], glob: Glob<ScriptSite>): string {
  const bare = glob.site.form === "export-all" ? "export * from " : "import ";
  const end = statementEnd(glob.site);
  const imports: string[] = [];
  for (const member of glob.members) {
    if (variables.length === 0) imports.push(bare + literalOf(member, glob) + end);
    for (const variable of variables) {
      if (variable.imported[member.index]) imports.push(startOf(variable, member) + literalOf(member, glob) + end);
    }
  }
  return imports.join(" ");
}

function startOf({ plan, imported }: Variable, member: Member): string {
  return importStart(plan.take, imported[member.index]!, plan.binding.typeOnly && plan.layout.kind === "file");
}

function variableOf(plan: Plan, { site, members }: Glob<ScriptSite>, file: ScriptFile): Variable {
  const { binding, layout, load } = plan;
  const name = site.form === "import" ? binding.name : file.name(`_${binding.name.replace(/[^\w$]/g, "_")}`);
  if (load !== "eager") return { plan, name, imported: [] };
  const imported =
    layout.kind === "file"
      ? members.map((it) => (it === layout.member ? name : undefined))
      : file.numbered(name, members.length);
  return { plan, name, imported };
}
