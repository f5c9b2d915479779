import { Problem } from "../../../model/errors";
import type { GlobMember, SassDefault } from "../../../model/glob";

/**
 * Splits `with ($a: 1, $b: 2)` among the files: each gets, in brackets, the items whose variable it declares
 * `!default`.
 */
export function distributeConfiguration(
  configuration: Map<string, string>,
  defaults: Map<GlobMember, SassDefault[]>,
): Map<GlobMember, string> {
  const clauses = new Map<GlobMember, string>();
  const unused = new Set(configuration.keys());
  const loaded = new Set<string>();
  for (const [member, declared] of defaults) {
    // Sass configures a module where it is first loaded, and refuses to do so again.
    const names = new Set(declared.filter(({ declaredIn }) => !loaded.has(declaredIn)).map(({ name }) => name));
    for (const { declaredIn } of declared) loaded.add(declaredIn);
    const items = [...configuration].filter(([name]) => names.has(name));
    for (const [name] of items) unused.delete(name);
    if (items.length > 0) clauses.set(member, `(${items.map(([, item]) => item).join(", ")})`);
  }
  if (unused.size === 0 || defaults.size === 0) return clauses;
  const names = [...unused].map((name) => configuration.get(name)!.split(":")[0].trim()).join(", ");
  throw new Problem(`no matched file declares ${names} with !default. Declare it in one, or remove it from "with".`);
}
