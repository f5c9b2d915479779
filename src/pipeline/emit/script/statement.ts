import type { Glob, Member } from "../../../model/glob";
import type { ScriptLanguage } from "../../../model/language";
import type { ScriptSite } from "../../../model/sites";
import type { Task } from "../../../model/task";
import { bannerPath, runBanner } from "../banner";
import type { Edit } from "../edits";
import { literalOf } from "../literal";
import type { ScriptFile } from "./file";
import type { Newer, Refresh } from "./hot";
import { barrelClause, exportName, importStart, statementEnd } from "./loads";
import { scriptOnOneLine } from "./one-line";
import { membersRead, resolveReads, type ResolvedRead } from "./reads";
import { valueOf } from "./value";
import { barrelExportOf, type Plan } from "./value/plan";
import { declareType, typedValue } from "./value/typed-value";

export interface Statement {
  imports: string;
  declarations: string;
  /** The statements include an `import` or an `export`. */
  isModuleSyntax: boolean;
  /** Assignments that rebuild its variables from freshly imported modules. */
  refresh: Refresh["assignments"];
  bannerDeclares: boolean;
  /** The edits that turn reads such as `icons.Home` into the imports themselves. */
  readEdits: Edit[];
}

/** A plan with the names that it goes by. */
interface Variable {
  plan: Plan;
  name: string;
  /** By a member's index, the identifier under which it is imported for this variable, if it is. */
  imported: (string | undefined)[];
  /** Set if the file only reads it by name, so that it need not be declared. */
  reads?: ResolvedRead[];
  isInType?: boolean;
}

/** The code for an `import` or `export … from` statement. */
export function* emitStatement(glob: Glob<ScriptSite>, plans: Plan[], file: ScriptFile): Task<Statement> {
  const { site, members, settings } = glob;
  const variables = plans.map((plan) => variableOf(plan, glob, file));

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

  // A banner's code may read the variable, or the identifier of any file.
  if (banner) for (const variable of variables) variable.reads = undefined;
  const imports = importsOf(variables, glob);
  const readEdits: Edit[] = [];
  const declarations: string[] = [];
  const refresh: Statement["refresh"] = [];
  for (const variable of variables) {
    const { plan, name, imported, reads } = variable;
    if (reads) {
      for (const { layout, ...span } of reads) {
        readEdits.push({
          ...span,
          text: valueOf({ ...plan, layout }, glob, file, (member) => imported[member.index]!),
        });
      }
      if (variable.isInType && file.typeChecked)
        declarations.push(`declare const ${name}: ${declareType(plan, glob, file)};`);
      continue;
    }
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
    readEdits,
  };
}

/** File by file, so that they run in order however many bindings there are. */
function importsOf(variables: Variable[], glob: Glob<ScriptSite>): string {
  const end = statementEnd(glob.site);
  const barrelExport = barrelExportOf(glob);
  const { members } = glob;
  if (variables.length === 0)
    return members.map((it) => bareStartOf(it, glob, barrelExport) + literalOf(it, glob) + end).join(" ");

  const read = variables.map(({ reads }) => reads && membersRead(reads));
  const imports: string[] = [];
  for (const member of members) {
    for (let at = 0; at < variables.length; at++) {
      if (!variables[at].imported[member.index]) continue;
      // TypeScript drops an import whose name is never used, and the file's effects with it.
      const start = read[at]?.has(member) === false ? "import " : startOf(variables[at], member);
      imports.push(start + literalOf(member, glob) + end);
    }
  }
  return imports.join(" ");
}

/** The start of a statement that declares no variable. */
function bareStartOf({ key }: Member, { site }: Glob<ScriptSite>, barrelExport: string | undefined): string {
  return site.form === "export-all" ? `export ${barrelClause(barrelExport, key)} from ` : "import ";
}

function startOf({ plan, imported }: Variable, member: Member): string {
  return importStart(plan.take, imported[member.index]!, plan.binding.typeOnly && plan.layout.kind === "file");
}

function variableOf(plan: Plan, { site, members }: Glob<ScriptSite>, file: ScriptFile): Variable {
  const { binding, layout, load } = plan;
  const name = site.form === "import" ? binding.name : file.name(`_${binding.name.replace(/[^\w$]/g, "_")}`);
  if (load !== "eager") return { plan, name, imported: [] };
  if (layout.kind === "file")
    return { plan, name, imported: members.map((it) => (it === layout.member ? name : undefined)) };

  const use = site.form === "import" && layout.kind === "record" ? file.findUse(name) : undefined;
  const reads = use && resolveReads(use, layout);
  // `<icons0 />` would be a tag of HTML.
  const stem = reads && /^[a-z]/.test(name) && use.reads.some(({ isInJsx }) => isInJsx) ? `_${name}` : name;
  return { plan, name, imported: file.numbered(stem, members.length), reads, isInType: use?.isInType };
}
