import type { GlobMember } from "../../../model/glob";
import { memo } from "../../../model/memo";
import { getBarrelExport, printBarrelClause, printExportName, printType, type TypeScope } from "../../../pipeline/emit";
import { quoteScriptString } from "../../../pipeline/syntax";
import { ES_MODULE_EXPORT, chooseStatement, withoutSyntheticDefault } from "./synthetic-default";
import {
  collectTypeNeeds,
  findContradictions,
  getDistinctNeeds,
  isTypeScript,
  printUnion,
  type GlobUse,
  type TypeNeed,
} from "./type-needs";

export const IGNORE = "// @ts-ignore";

/**
 * The value of a JSON file is its module `M`, as its default import `D` is right only with `esModuleInterop`. But a
 * project's own `declare module "*.json"` may have a default export.
 */
const printJsonType = (name: string): string => `type ${name}<M, D> = keyof M extends "default" ? D : M;`;

/**
 * The lines of the one `declare module` that TypeScript uses for all of `uses`. `note` is told of each type that is not
 * exact.
 */
export function printAmbientModule(
  uses: GlobUse[],
  requestOf: (member: GlobMember) => string,
  note: (message: string) => void,
  respell: (use: GlobUse) => string,
): string[] {
  const lines: string[] = [];
  const declared = new Map<string, string>();
  let files = 0;
  const scope: TypeScope = {
    global: (name) => name,
    helper: (name, write) => memo(declared, name, () => (lines.push(write(name)), name)),
    moduleType: (member) =>
      memo(declared, requestOf(member), () => {
        const name = `File${files++}`;
        // A file that TypeScript cannot read is `any`, unless the project declares its kind.
        if (!isTypeScript(member) || member.specifier.loaders || member.specifier.suffix) lines.push(IGNORE);
        lines.push(`type ${name} = typeof import(${quoteScriptString(requestOf(member))});`);
        return name;
      }),
    // TypeScript is asked by an import, since only it can tell an ES module from CommonJS or JSON with a key `default`.
    defaultType: (member) =>
      memo(declared, `default ${requestOf(member)}`, () => {
        // In an ambient module, it resolves a relative import only if an `import()` type has the same request.
        const name = `${scope.moduleType(member)}Default`;
        lines.push(IGNORE, `import ${name} from ${quoteScriptString(requestOf(member))};`);
        if (!member.file.endsWith(".json")) return `typeof ${name}`;
        return `${scope.helper("_GlobJson", printJsonType)}<${scope.moduleType(member)}, typeof ${name}>`;
      }),
  };
  const needs = collectTypeNeeds(uses, scope);
  const { whole, named, barrels } = needs;

  /** If there is more than one of `clashing`, notes that with a respelling for each, and returns true. */
  const reportClash = (clashing: TypeNeed[], outcome: string): boolean => {
    const [first, ...others] = clashing.map(({ use }) => use);
    if (others.length === 0) return false;
    const [a, b] = [first, others[0]].map(({ glob, location }) => `"${glob.site.specifier}" at ${location}`);
    const more = others.length > 1 ? ` and ${others.length - 1} more` : "";
    // One glob may mean other files in another config, and no spelling changes that.
    const spellings = others
      .filter(
        (use, at) => (use.file !== first.file || use.glob.site.at !== first.glob.site.at) && others.indexOf(use) === at,
      )
      .map((use) => `\n  ${use.location}: ${JSON.stringify(respell(use))}`);
    note(
      `TypeScript cannot tell ${a} from ${b}${more}, so ${outcome}.${spellings.length > 0 ? " For exact types, write:" : ""}${spellings.join("")}`,
    );
    return true;
  };
  for (const { glob, location } of uses) {
    if (glob.bannerDeclares)
      note(`A banner decides the shape of "${glob.site.specifier}" at ${location}, so it is typed unknown.`);
  }

  let values = 0;
  const exportValue = (name: string, type: string): number =>
    lines.push(`const value${values}: ${type};`, `export { value${values++} as ${printExportName(name)} };`);

  const UNION = "each has the union of their types";
  let allUnknown = false;
  if (whole.length > 0) {
    // Under `export =`, a default import gets the whole value too.
    const defaults = named.get("default") ?? [];
    const onValue = [...whole, ...defaults];
    const reExported = whole.find(({ use }) => use.glob.site.form === "export");
    const contradictions = getDistinctNeeds(whole).flatMap((it) => findContradictions(it, needs, scope));
    const statement = chooseStatement(whole, defaults);
    const isUnstatable = statement === "impossible" && !reExported;
    const rivals = isUnstatable ? onValue : getDistinctNeeds(onValue);
    const unanswerable = reExported || isUnstatable ? [...rivals.slice(1), ...contradictions] : contradictions;
    allUnknown = reportClash([whole[0], ...unanswerable], "they are typed unknown");
    if (isUnstatable && !allUnknown) {
      note(
        `TypeScript has no type for the key "default" in this shape, at ${whole[0].use.location}. Use a default import.`,
      );
      allUnknown = true;
    }
    const asExports = reExported ?? (statement === "exports" ? whole[0] : undefined);
    if (asExports && !allUnknown) {
      // `export * as` refuses a module that is declared with `export =`.
      const { plan, use } = asExports;
      if (plan!.layout.kind === "record") {
        for (const [key, layout] of plan!.layout.properties)
          exportValue(key, printType({ ...plan!, layout }, use.glob, scope));
        if (statement === "exports" && !plan!.layout.properties.has("__esModule")) lines.push(ES_MODULE_EXPORT);
      } else {
        note(`TypeScript has no type for "export * as" of this shape, at ${use.location}. Import it, then export it.`);
      }
      return [...lines, "export {};"];
    }
    if (!allUnknown) reportClash(getDistinctNeeds(onValue), UNION);
    if (!allUnknown || (named.size === 0 && !reExported)) {
      const union = allUnknown ? "unknown" : printUnion(onValue);
      const type =
        statement === "marked" && !allUnknown ? withoutSyntheticDefault(union, defaults.length > 0, scope) : union;
      return [...lines, `const value: ${type};`, IGNORE, "export = value;"];
    }
  }

  const reExport = (clause: string, member: GlobMember): number =>
    lines.push(IGNORE, `export ${clause} from ${quoteScriptString(requestOf(member))};`);
  const kinds = allUnknown ? [] : getDistinctNeeds(barrels);
  const globs = kinds.map(({ use }) => use.glob);
  const namesFiles = globs.every((glob) => getBarrelExport(glob));
  const outcome = namesFiles ? "each name that any of them exports is typed any in all" : "neither exports anything";
  if (!reportClash(kinds, outcome)) {
    for (const glob of globs)
      for (const member of glob.members) reExport(printBarrelClause(getBarrelExport(glob), member.key), member);
  } else if (namesFiles) {
    // No more is true of them all, and less would reject code that is right. A class is a type as well as a value.
    const keys = new Set(globs.flatMap(({ members }) => members.map(({ key }) => key)));
    for (const key of keys) {
      if (named.has(key)) continue;
      lines.push(`type value${values} = any;`);
      exportValue(key, "any");
    }
  }
  named.forEach((onName, name) => {
    const [first] = onName;
    // `export *` would pass this name on as if a file exported it. It never passes on `default`.
    const isUnknown =
      allUnknown || (name !== "default" && reportClash([first, ...barrels.slice(0, 1)], "they are typed unknown"));
    const isExact = !isUnknown && !reportClash(getDistinctNeeds(onName), UNION);
    const { layout, load, take } = first.plan!;
    if (isExact && layout.kind === "file" && load === "eager" && take !== "*" && isTypeScript(layout.member)) {
      // Re-exported, a class is a type as well as a value.
      reExport(`{ ${printExportName(take)} as ${printExportName(name)} }`, layout.member);
    } else {
      exportValue(name, isUnknown ? "unknown" : printUnion(onName));
    }
  });
  return [...lines, "export {};"];
}
