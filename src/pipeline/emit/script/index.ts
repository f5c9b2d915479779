/* The code that takes the place of each form of a script. */

import { at } from "../../../model/errors";
import type { Glob } from "../../../model/glob";
import type { ScriptTarget } from "../../../model/job";
import { memo } from "../../../model/memo";
import type { ScriptScan, ScriptSite } from "../../../model/sites";
import { wait, type Task } from "../../../model/task";
import type { Edit } from "../edits";
import { emitCall } from "./call";
import { createScriptFile } from "./file";
import { emitAccept, type Refresh } from "./hot";
import { emitStatement } from "./statement";
import { plansOf, type Plan } from "./value/plan";

/** A glob of a script, with what was built from it. */
export interface ScriptGlob extends Glob<ScriptSite> {
  plans?: Plan[];
  /** A banner declares the default import's variable, so its shape is unknown. */
  bannerDeclares?: boolean;
}

export function* emitScript(source: string, scan: ScriptScan, globs: ScriptGlob[], target: ScriptTarget): Task<Edit[]> {
  const isModule = scan.moduleStatements.length > 0 && !target.isBlock;
  const file = createScriptFile(scan.identifiers, {
    strictEsm: target.strictEsm || scan.ownsRequire,
    // Outside a module, the types that we add would be global and clash between files.
    typeChecked: target.typeChecked && isModule,
  });
  const edits: Edit[] = [];
  const refreshes: Refresh[] = [];
  const acceptCalls = new Map<object, Glob<ScriptSite>[]>();
  const moduleStatements = new Set(scan.moduleStatements);

  function* emitGlob(glob: ScriptGlob): Task<void> {
    const { start, end, form, accept, hoistTo, followsOpenStatement } = glob.site;
    if (accept) return void memo(acceptCalls, accept, () => []).push(glob);
    glob.plans = plansOf(glob);
    if (form === "require" || form === "import-require" || form === "dynamic") {
      return void edits.push({ start, end, text: emitCall(glob, glob.plans[0], file) });
    }

    const statement = yield* emitStatement(glob, glob.plans, file);
    glob.bannerDeclares = statement.bannerDeclares;
    refreshes.push({ glob, assignments: statement.refresh });
    if (!statement.isModuleSyntax) moduleStatements.delete(start);
    if (hoistTo !== undefined) edits.push({ start: hoistTo, end: hoistTo, text: `;${statement.declarations} ` });
    const parts = [statement.imports, hoistTo === undefined ? statement.declarations : ""].filter(Boolean);
    edits.push({ start, end, text: (followsOpenStatement && !statement.imports ? ";" : "") + parts.join(" ") });
  }

  for (const glob of globs) yield* at(glob.site, () => emitGlob(glob));
  for (const call of acceptCalls.values()) {
    edits.push(...(yield* at(call[0].site, () => wait(emitAccept(call, refreshes, file)))));
  }
  // With its last import gone the file would stop being a module, and so stop being strict.
  const stillModule = isModule && moduleStatements.size === 0 ? "\nexport {};\n" : "";
  return [...edits, { start: source.length, end: source.length, text: file.appendix() + stillModule }];
}
