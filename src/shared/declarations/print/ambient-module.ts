/* The one `declare module` that TypeScript uses for several globs. */

import type { GlobMember } from "../../../model/glob";
import { getBarrelExport, printBarrelClause, printExportName, printType } from "../../../pipeline/emit";
import { describeClash, nameUse } from "./clash";
import { createModuleBody, IGNORE, type ModuleBody } from "./module-body";
import { ES_MODULE_EXPORT, chooseStatement, withoutSyntheticDefault } from "./synthetic-default";
import {
  collectTypeNeeds,
  findContradictions,
  getDistinctNeeds,
  isTypeScript,
  printUnion,
  type GlobUse,
  type TypeNeed,
  type TypeNeeds,
} from "./type-needs";

/** A declaration that is being written. */
interface AmbientModule {
  body: ModuleBody;
  needs: TypeNeeds;
  note(message: string): void;
  /** Notes that these needs, two or more, cannot all be met. */
  noteClash(needs: TypeNeed[], outcome: string): void;
}

const TYPED_UNKNOWN = "they are typed unknown";
const TYPED_AS_UNION = "each has the union of their types";

/** The lines of the declaration for all of `uses`. `note` is told of each type that is not exact. */
export function printAmbientModule(
  uses: GlobUse[],
  requestOf: (member: GlobMember) => string,
  note: (message: string) => void,
  respell: (use: GlobUse) => string,
): string[] {
  const body = createModuleBody(requestOf);
  const needs = collectTypeNeeds(uses, body.scope);
  const noteClash: AmbientModule["noteClash"] = (clashing, outcome) => note(describeClash(clashing, outcome, respell));
  const ambient: AmbientModule = { body, needs, note, noteClash };
  for (const use of uses) {
    if (use.glob.bannerDeclares) note(`A banner decides the shape of ${nameUse(use)}, so it is typed unknown.`);
  }

  if (needs.whole.length === 0) {
    writeBarrels(ambient);
    for (const [name, onName] of needs.named) writeNamedExport(name, onName, ambient);
    body.lines.push("export {};");
  } else {
    writeWhole(ambient);
  }
  return body.lines;
}

/** For a module that some use takes as a whole, as `import * as` and `import()` do. */
function writeWhole(ambient: AmbientModule): void {
  const { body, needs } = ambient;
  const { whole } = needs;
  // Under `export =`, a default import gets the whole value too.
  const defaults = needs.named.get("default") ?? [];
  const onValue = [...whole, ...defaults];
  // `export * as` refuses a module that is declared with `export =`.
  const reExported = whole.find(({ use }) => use.glob.site.form === "export");
  const statement = chooseStatement(whole, defaults);
  const isUnstatable = statement === "impossible" && !reExported;

  // `export =` can be a union, but named exports can state only the first need.
  let rivals: TypeNeed[] = [];
  if (isUnstatable) rivals = onValue.slice(1);
  if (reExported) rivals = getDistinctNeeds(onValue).slice(1);
  const contradictions = getDistinctNeeds(whole).flatMap((need) => findContradictions(need, needs, body.scope));
  const unanswerable = [...rivals, ...contradictions];

  if (unanswerable.length > 0) {
    ambient.noteClash([whole[0], ...unanswerable], TYPED_UNKNOWN);
    writeUnknown(Boolean(reExported), ambient);
  } else if (isUnstatable) {
    const { location } = whole[0].use;
    ambient.note(`TypeScript has no type for the key "default" in this shape, at ${location}. Use a default import.`);
    writeUnknown(false, ambient);
  } else if (reExported || statement === "exports") {
    writeKeysAsExports(reExported ?? whole[0], statement === "exports", ambient);
  } else {
    const distinct = getDistinctNeeds(onValue);
    if (distinct.length > 1) ambient.noteClash(distinct, TYPED_AS_UNION);
    const union = printUnion(onValue);
    const isMarked = statement === "marked";
    writeAssignment(isMarked ? withoutSyntheticDefault(union, defaults.length > 0, body.scope) : union, body);
  }
}

function writeAssignment(type: string, body: ModuleBody): void {
  body.lines.push(`const value: ${type};`, IGNORE, "export = value;");
}

/** Every name that is asked for stays importable, and is `unknown`. `isReExported`, by `export * as`, rules out `export =`. */
function writeUnknown(isReExported: boolean, { body, needs }: AmbientModule): void {
  if (needs.named.size === 0 && !isReExported) return writeAssignment("unknown", body);
  for (const name of needs.named.keys()) body.exportValue(name, "unknown");
  body.lines.push("export {};");
}

/** States an object by one named export for each of its keys. `marksAsEsModule` ends the synthetic default. */
function writeKeysAsExports({ plan, use }: TypeNeed, marksAsEsModule: boolean, ambient: AmbientModule): void {
  const { body } = ambient;
  if (plan?.layout.kind === "record") {
    const { properties } = plan.layout;
    for (const [key, layout] of properties) body.exportValue(key, printType({ ...plan, layout }, use.glob, body.scope));
    // Without this mark, TypeScript would type the whole module as its `default`.
    if (marksAsEsModule && !properties.has("__esModule")) body.lines.push(ES_MODULE_EXPORT);
  } else {
    const wayOut = "Import it, then export it.";
    ambient.note(`TypeScript has no type for "export * as" of this shape, at ${use.location}. ${wayOut}`);
  }
  body.lines.push("export {};");
}

/** For the uses by `export *`. */
function writeBarrels({ body, needs, noteClash }: AmbientModule): void {
  const distinct = getDistinctNeeds(needs.barrels);
  const globs = distinct.map(({ use }) => use.glob);
  if (globs.length === 0) return;
  if (globs.length === 1) {
    const take = getBarrelExport(globs[0]);
    for (const member of globs[0].members) body.reExport(printBarrelClause(take, member.key), member);
    return;
  }

  const exportsByKey = globs.every((glob) => getBarrelExport(glob));
  if (!exportsByKey) return noteClash(distinct, "neither exports anything");
  // No more is true of them all, and less would reject code that is right.
  noteClash(distinct, "each name that any of them exports is typed any in all");
  const keys = new Set(globs.flatMap(({ members }) => members.map(({ key }) => key)));
  for (const key of keys) if (!needs.named.has(key)) body.exportAny(key);
}

/** `onName` is what the uses need of the export `name`. */
function writeNamedExport(name: string, onName: TypeNeed[], { body, needs, noteClash }: AmbientModule): void {
  // `export *` would pass this name on as if a file exported it. It never passes on `default`.
  if (name !== "default" && needs.barrels.length > 0) {
    noteClash([onName[0], needs.barrels[0]], TYPED_UNKNOWN);
    return body.exportValue(name, "unknown");
  }
  const distinct = getDistinctNeeds(onName);
  if (distinct.length > 1) {
    noteClash(distinct, TYPED_AS_UNION);
    return body.exportValue(name, printUnion(onName));
  }
  const { layout, load, take } = onName[0].plan!;
  const isPlainImport = load === "eager" && take !== "*";
  if (isPlainImport && layout.kind === "file" && isTypeScript(layout.member)) {
    // Re-exported, a class is a type as well as a value.
    return body.reExport(`{ ${printExportName(take)} as ${printExportName(name)} }`, layout.member);
  }
  body.exportValue(name, printUnion(onName));
}
