import type { Member } from "../../model/glob";
import { memo } from "../../model/memo";
import { exportName } from "../../pipeline/emit/script/loads";
import { typeOf, type TypeScope } from "../../pipeline/emit/script/value/type";
import { scriptString } from "../../pipeline/syntax/request";
import { claimsOf, contradicting, disagreement, isTypeScript, type Claim, type Use } from "./claims";

export const IGNORE = "// @ts-ignore";

/** The lines of the one declaration that all of `uses` land on. `note` hears of each type that had to be `unknown`. */
export function ambientModuleBody(
  uses: Use[],
  requestOf: (member: Member) => string,
  note: (message: string) => void,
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

  const isUnclear = (pair: [Claim, Claim | undefined] | undefined): boolean => {
    if (!pair?.[1]) return false;
    const [a, b] = pair.map((claim) => `"${claim!.use.glob.site.specifier}" at ${claim!.use.origin}`);
    note(
      `TypeScript cannot tell ${a} from ${b}, so they are typed unknown. Spell one differently, such as through its parent folder.`,
    );
    return true;
  };
  for (const { glob, origin } of uses) {
    if (glob.bannerDeclares)
      note(`A banner decides the shape of "${glob.site.specifier}" at ${origin}, so it is typed unknown.`);
  }

  let values = 0;
  const exportValue = (name: string, type: string): number =>
    lines.push(`const value${values}: ${type};`, `export { value${values++} as ${exportName(name)} };`);

  let allUnknown = false;
  if (whole.length > 0) {
    allUnknown = isUnclear(disagreement(whole) ?? [whole[0], contradicting(whole[0], claims, scope)]);
    const reExported = whole.find(({ use }) => use.glob.site.form === "export");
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
    if (!allUnknown || (named.size === 0 && !reExported)) {
      return [...lines, `const value: ${allUnknown ? "unknown" : whole[0].type};`, "export = value;"];
    }
  }

  const reExport = (clause: string, member: Member): number =>
    lines.push(IGNORE, `export ${clause} from ${scriptString(requestOf(member))};`);
  if (barrels.length > 0 && !allUnknown && !isUnclear(disagreement(barrels))) {
    for (const member of barrels[0].use.glob.members) reExport("*", member);
  }
  named.forEach(([first, ...others], name) => {
    // A barrel would pass on every name but the default.
    const unclear =
      allUnknown || isUnclear(disagreement([first, ...others]) ?? [first, name === "default" ? undefined : barrels[0]]);
    const { layout, load, take } = first.plan!;
    if (!unclear && layout.kind === "file" && load === "eager" && take !== "*" && isTypeScript(layout.member)) {
      // Re-exported, a class is a type as well as a value.
      reExport(`{ ${exportName(take)} as ${exportName(name)} }`, layout.member);
    } else {
      exportValue(name, unclear ? "unknown" : first.type);
    }
  });
  return [...lines, "export {};"];
}
