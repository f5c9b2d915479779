import type { Member } from "../../../model/glob";
import {
  barrelClause,
  barrelExportOf,
  typeOf,
  type Plan,
  type ScriptGlob,
  type TypeScope,
} from "../../../pipeline/emit";

/** A glob, with `file:line:column` of its specifier. */
export interface Use {
  glob: ScriptGlob;
  file: string;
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
    if (form === "export-all") {
      const lines = glob.members.map((it) => barrelClause(barrelExportOf(glob), it.key) + scope.moduleType(it));
      claims.barrels.push({ use, type: lines.join() });
    }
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

/** One claim for each of the different types that are asked for. */
export function distinctClaims(claims: Claim[]): Claim[] {
  return claims.filter(({ type }, at) => claims.findIndex((it) => it.type === type) === at);
}

/** The narrowest type that is true of every claim. */
export function unionOf(claims: Claim[]): string {
  const types = distinctClaims(claims).map(({ type }) => type);
  return types.length === 1 ? types[0] : types.map((type) => `(${type})`).join(" | ");
}

/** The claims on exports that a module declared as `whole` would answer wrongly. Its default export is `whole` itself. */
export function findContradictions(whole: Claim, { named, barrels }: Claims, scope: TypeScope): Claim[] {
  const { layout } = whole.plan!;
  const wrong = [...named].flatMap(([name, claims]) => {
    const property = layout.kind === "record" ? layout.properties.get(name) : undefined;
    const offered = property && typeOf({ ...whole.plan!, layout: property }, whole.use.glob, scope);
    return name === "default" ? [] : claims.filter(({ type }) => type !== offered);
  });
  return [...wrong, ...barrels];
}

export function isTypeScript({ file }: Pick<Member, "file">): boolean {
  return /\.[cm]?tsx?$/.test(file);
}
