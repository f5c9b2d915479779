import { Problem } from "../../../../model/errors";
import type { Glob, GlobMember } from "../../../../model/glob";
import type { Options } from "../../../../model/options";
import type { Binding, ScriptSite } from "../../../../model/sites";
import { findFileByName } from "./file-by-name";
import { layOut, type Layout } from "./layout";

/** How to build one variable of a glob import: where its files stand, what is taken from each, and when they load. */
export interface ValuePlan {
  binding: Binding;
  layout: Layout;
  /** `*` or the name of an export. */
  take: string;
  /** `meta` describes each file, for `_importMeta`. */
  load: NonNullable<Options["load"]> | "meta";
}

const CALL_RESULT: Binding = { kind: "default", imported: "default", name: "", typeOnly: false };

/** A plan for each value that a site gives. Side effects, `export *` and `accept` give none. */
export function planValues(glob: Glob<ScriptSite>): ValuePlan[] {
  const { form, bindings, attributes } = glob.site;
  if (attributes.chunkName && form !== "dynamic" && glob.settings.load !== "lazy") {
    throw createConflict("chunkName", "files that are not lazy", 'Add load: "lazy", or remove chunkName');
  }
  if (form === "require" || form === "dynamic") return [planValue(CALL_RESULT, glob)];
  const plans = bindings.map((binding) => planValue(binding, glob));

  // An option is a default for the statements that it fits. An attribute that has nothing to act on is a mistake.
  const unfit = form === "export-all" ? ["shape", "load"] : ["shape", "import", "load"];
  const stray = plans.length === 0 && unfit.find((name) => name in attributes);
  if (stray && attributes[stray] !== "eager") {
    const statement = form === "export-all" ? "export *" : "an import for side effects";
    throw createConflict(
      `${stray}: "${attributes[stray]}"`,
      statement,
      "Give the import a name, or remove the attribute",
    );
  }
  if (attributes.shape && plans.every(({ layout }) => layout.kind === "file")) {
    throw createConflict(
      `shape: "${attributes.shape}"`,
      "named imports of files",
      "Use a default import, or remove shape",
    );
  }
  return plans;
}

/** The export that `export * from "./*" with { import: "default" }` offers of each file, under the file's key. */
export function getBarrelExport({ site, members }: Glob<ScriptSite>): string | undefined {
  const take = site.form === "export-all" ? site.attributes.import : undefined;
  // This throws if two files have one key.
  if (take) layOut(members, "object");
  return take;
}

function planValue(binding: Binding, glob: Glob<ScriptSite>): ValuePlan {
  const { settings, members, site } = glob;
  const { kind, imported } = binding;
  const load = settings.load ?? "eager";
  if (kind === "named" && imported === "_importMeta") {
    return { binding, layout: layOut(members, "array"), take: "*", load: "meta" };
  }

  if (kind === "named" && imported !== "default" && settings.named !== "exports") {
    if (load === "getter")
      throw createConflict('load: "getter"', `{ ${imported} }`, 'Use a default import, or load: "eager"');
    const member = findFileByName(imported, glob);
    return { binding, layout: { kind: "file", member }, take: settings.import ?? "default", load };
  }

  const shape = settings.shape ?? (kind === "namespace" ? "object" : "array");
  const usualTake = kind === "namespace" && shape !== "merge" ? "default" : "*";
  const take = kind === "named" ? imported : (settings.import ?? usualTake);
  if (kind === "named" && (site.attributes.import ?? take) !== take) {
    throw createConflict(`import: "${site.attributes.import}"`, `{ ${imported} }`, "Name the export in one place only");
  }
  if (shape === "merge" && take !== "*") {
    const other = kind === "named" ? `{ ${imported} }` : `import: "${take}"`;
    throw createConflict('shape: "merge"', other, 'Merging takes every export; for one of them use shape: "object"');
  }
  if (shape === "merge" && load !== "eager") {
    throw createConflict(
      'shape: "merge"',
      `load: "${load}"`,
      'Merging runs every file; use load: "eager" or shape: "object"',
    );
  }
  if (shape === "tree" && settings.key === "path") {
    throw createConflict('shape: "tree"', 'key: "path"', 'Use key: "file", or shape: "object"');
  }
  const layout = layOut(members, shape);
  if (site.form === "dynamic" && shape !== "array") checkNotThenable(members);
  // `import()` has run the files by the time that it resolves, so a getter would put nothing off.
  return {
    binding,
    layout,
    take,
    load: site.form === "dynamic" && load === "getter" ? "eager" : load,
  };
}

/** A promise takes a value with `then` for another promise, and waits for that. */
function checkNotThenable(members: GlobMember[]): void {
  const member = members.find(({ key }) => key === "then");
  if (!member) return;
  throw new Problem(
    `${member.file} needs the key "then", and a promise cannot resolve to an object with that key. ` +
      'Rename the file, use another key, such as key: "file", or use an import statement.',
  );
}

function createConflict(first: string, second: string, wayOut: string): Problem {
  return new Problem(`${first} cannot go together with ${second}. ${wayOut}.`);
}
