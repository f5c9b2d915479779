import type { Member } from "../../model/glob";
import type { ScriptGlob } from "../../pipeline/emit/script";
import type { Plan } from "../../pipeline/emit/script/value/plan";
import { typeOf, type TypeScope } from "../../pipeline/emit/script/value/type";

/** A glob, with `file:line:column` of its specifier. */
export interface Use {
  glob: ScriptGlob;
  origin: string;
}

/** What one use needs a declared module to be, or to export. */
export interface Claim {
  /** `unknown` where the use itself does not settle it. */
  type: string;
  use: Use;
  plan?: Plan;
}

export interface Claims {
  /** On the module as a whole: `import * as`, `import()` and `import a = require()`. */
  whole: Claim[];
  /** On its exports, by name. */
  named: Map<string, Claim[]>;
  /** From `export *`. */
  barrels: Claim[];
}

export function claimsOf(uses: Use[], scope: TypeScope): Claims {
  const claims: Claims = { whole: [], named: new Map(), barrels: [] };
  for (const use of uses) {
    const { glob } = use;
    const { form } = glob.site;
    if (form === "export-all") claims.barrels.push({ use, type: glob.members.map(scope.moduleType).join() });
    for (const plan of glob.plans ?? []) {
      const { kind, imported } = plan.binding;
      const claim = {
        use,
        plan,
        type: kind === "default" && glob.bannerDeclares ? "unknown" : typeOf(plan, glob, scope),
      };
      if (kind === "namespace" || form === "dynamic" || form === "import-require") claims.whole.push(claim);
      else claims.named.set(imported, [...(claims.named.get(imported) ?? []), claim]);
    }
  }
  return claims;
}

/** Two claims that ask for different types, if there are any. */
export function disagreement(claims: Claim[]): [Claim, Claim] | undefined {
  const other = claims.find(({ type }) => type !== claims[0].type);
  return other && [claims[0], other];
}

/** A claim that a module declared as `whole` would answer wrongly. */
export function contradicting(whole: Claim, { named, barrels }: Claims, scope: TypeScope): Claim | undefined {
  const { layout } = whole.plan!;
  for (const [name, claims] of named) {
    const property = layout.kind === "record" ? layout.properties.get(name) : undefined;
    const offered =
      name === "default" ? whole.type : property && typeOf({ ...whole.plan!, layout: property }, whole.use.glob, scope);
    const wrong = claims.find(({ type }) => type !== offered);
    if (wrong) return wrong;
  }
  return barrels[0];
}

export function isTypeScript({ file }: Pick<Member, "file">): boolean {
  return /\.[cm]?tsx?$/.test(file);
}
