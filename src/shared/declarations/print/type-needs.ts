import type { GlobMember } from "../../../model/glob";
import {
  getBarrelExport,
  printBarrelClause,
  printType,
  type ScriptGlob,
  type TypeScope,
  type ValuePlan,
} from "../../../pipeline/emit";

/** A glob, with `file:line` of its specifier. */
export interface GlobUse {
  glob: ScriptGlob;
  file: string;
  location: string;
}

/** The type that one use of a glob needs the declared module, or one of its exports, to have. */
export interface TypeNeed {
  /** `unknown` where a banner decides the value. */
  type: string;
  use: GlobUse;
  plan?: ValuePlan;
}

export interface TypeNeeds {
  /** On the module as a whole: `import * as`, `import()` and `import a = require()`. */
  whole: TypeNeed[];
  /** On its exports, by name. */
  named: Map<string, TypeNeed[]>;
  /** From `export *`. */
  barrels: TypeNeed[];
}

export function collectTypeNeeds(uses: GlobUse[], scope: TypeScope): TypeNeeds {
  const needs: TypeNeeds = { whole: [], named: new Map(), barrels: [] };
  for (const use of uses) {
    const { glob } = use;
    const { form } = glob.site;
    if (form === "export-all") {
      const lines = glob.members.map((it) => printBarrelClause(getBarrelExport(glob), it.key) + scope.moduleType(it));
      needs.barrels.push({ use, type: lines.join() });
    }
    for (const plan of glob.plans ?? []) {
      const { kind, imported } = plan.binding;
      const need = {
        use,
        plan,
        type: kind === "default" && glob.bannerDeclares ? "unknown" : printType(plan, glob, scope),
      };
      if (kind === "namespace" || form === "dynamic" || form === "import-require") needs.whole.push(need);
      else needs.named.set(imported, [...(needs.named.get(imported) ?? []), need]);
    }
  }
  return needs;
}

/** One need for each of the different types that are asked for. */
export function getDistinctNeeds(needs: TypeNeed[]): TypeNeed[] {
  return needs.filter(({ type }, at) => needs.findIndex((it) => it.type === type) === at);
}

/** The narrowest type that is true for every need. */
export function printUnion(needs: TypeNeed[]): string {
  const types = getDistinctNeeds(needs).map(({ type }) => type);
  return types.length === 1 ? types[0] : types.map((type) => `(${type})`).join(" | ");
}

/** The needs for named exports that would get a wrong type if the module were declared as `export = whole`. */
export function findContradictions(whole: TypeNeed, { named, barrels }: TypeNeeds, scope: TypeScope): TypeNeed[] {
  const { layout } = whole.plan!;
  const wrong = [...named].flatMap(([name, needs]) => {
    const property = layout.kind === "record" ? layout.properties.get(name) : undefined;
    const offered = property && printType({ ...whole.plan!, layout: property }, whole.use.glob, scope);
    return name === "default" ? [] : needs.filter(({ type }) => type !== offered);
  });
  return [...wrong, ...barrels];
}

export function isTypeScript({ file }: Pick<GlobMember, "file">): boolean {
  return /\.[cm]?tsx?$/.test(file);
}
