import type { Member } from "../../../model/glob";
import { memo } from "../../../model/memo";
import { barrelClause, barrelExportOf, exportName, typeOf, type TypeScope } from "../../../pipeline/emit";
import { scriptString } from "../../../pipeline/syntax";
import { claimsOf, distinctClaims, findContradictions, isTypeScript, unionOf, type Claim, type Use } from "./claims";

export const IGNORE = "// @ts-ignore";

/** The lines of the one declaration that all of `uses` land on. `note` hears of each type that is not exact. */
export function ambientModuleBody(
  uses: Use[],
  requestOf: (member: Member) => string,
  note: (message: string) => void,
  respell: (use: Use) => string,
): string[] {
  const lines: string[] = [];
  const declared = new Map<string, string>();
  let files = 0;
  const scope: TypeScope = {
    helper: (name, write) => memo(declared, name, () => (lines.push(write(name)), name)),
    moduleType: (member) =>
      memo(declared, requestOf(member), () => {
        const name = `File${files++}`;
        // A file that TypeScript cannot read is `any`, unless the project declares its kind.
        if (!isTypeScript(member) || member.specifier.loaders || member.specifier.suffix) lines.push(IGNORE);
        lines.push(`type ${name} = typeof import(${scriptString(requestOf(member))});`);
        return name;
      }),
  };
  const claims = claimsOf(uses, scope);
  const { whole, named, barrels } = claims;

  /** Says so if claims ask for different things, and whether they do. */
  const reportClash = (clashing: Claim[], outcome: string): boolean => {
    const [first, ...others] = clashing.map(({ use }) => use);
    if (others.length === 0) return false;
    const [a, b] = [first, others[0]].map(({ glob, origin }) => `"${glob.site.specifier}" at ${origin}`);
    const more = others.length > 1 ? ` and ${others.length - 1} more` : "";
    const spellings = [...new Set(others)].map((use) => `\n  ${use.origin}: ${JSON.stringify(respell(use))}`);
    note(`TypeScript cannot tell ${a} from ${b}${more}, so ${outcome}. For exact types, write:${spellings.join("")}`);
    return true;
  };
  for (const { glob, origin } of uses) {
    if (glob.bannerDeclares)
      note(`A banner decides the shape of "${glob.site.specifier}" at ${origin}, so it is typed unknown.`);
  }

  let values = 0;
  const exportValue = (name: string, type: string): number =>
    lines.push(`const value${values}: ${type};`, `export { value${values++} as ${exportName(name)} };`);

  const UNION = "each has the union of their types";
  let allUnknown = false;
  if (whole.length > 0) {
    // Under `export =`, a default import gets the whole value too.
    const onValue = [...whole, ...(named.get("default") ?? [])];
    const reExported = whole.find(({ use }) => use.glob.site.form === "export");
    const contradictions = distinctClaims(whole).flatMap((it) => findContradictions(it, claims, scope));
    const unanswerable = reExported ? [...distinctClaims(onValue).slice(1), ...contradictions] : contradictions;
    allUnknown = reportClash([whole[0], ...unanswerable], "they are typed unknown");
    if (reExported && !allUnknown) {
      // `export * as` refuses a module that is declared with `export =`.
      const { plan, use } = reExported;
      if (plan!.layout.kind === "record") {
        for (const [key, layout] of plan!.layout.properties)
          exportValue(key, typeOf({ ...plan!, layout }, use.glob, scope));
      } else {
        note(`TypeScript has no type for "export * as" of this shape, at ${use.origin}. Import it, then export it.`);
      }
      return [...lines, "export {};"];
    }
    if (!allUnknown) reportClash(distinctClaims(onValue), UNION);
    if (!allUnknown || (named.size === 0 && !reExported)) {
      return [...lines, `const value: ${allUnknown ? "unknown" : unionOf(onValue)};`, "export = value;"];
    }
  }

  const reExport = (clause: string, member: Member): number =>
    lines.push(IGNORE, `export ${clause} from ${scriptString(requestOf(member))};`);
  if (barrels.length > 0 && !allUnknown && !reportClash(distinctClaims(barrels), "neither exports anything")) {
    const { glob } = barrels[0].use;
    const take = barrelExportOf(glob);
    for (const member of glob.members) reExport(barrelClause(take, member.key), member);
  }
  named.forEach((onName, name) => {
    const [first] = onName;
    // A barrel would pass on every name but the default.
    const isUnknown =
      allUnknown || (name !== "default" && reportClash([first, ...barrels.slice(0, 1)], "they are typed unknown"));
    const isExact = !isUnknown && !reportClash(distinctClaims(onName), UNION);
    const { layout, load, take } = first.plan!;
    if (isExact && layout.kind === "file" && load === "eager" && take !== "*" && isTypeScript(layout.member)) {
      // Re-exported, a class is a type as well as a value.
      reExport(`{ ${exportName(take)} as ${exportName(name)} }`, layout.member);
    } else {
      exportValue(name, isUnknown ? "unknown" : unionOf(onName));
    }
  });
  return [...lines, "export {};"];
}
