/* The code that takes the place of each form of a script. */

import { withSite } from "../../../model/errors";
import type { Glob } from "../../../model/glob";
import { formatMessage } from "../../../model/location";
import { memo } from "../../../model/memo";
import type { ScriptScan, ScriptSite } from "../../../model/sites";
import type { Job } from "../../../model/source-file";
import { wait, type Task } from "../../../model/task";
import type { Edit } from "../edits";
import { createScriptFile, type ScriptFile } from "./file";
import { emitCall } from "./call";
import { emitChoice } from "./choice";
import { emitAccept, type HotRefresh } from "./hot";
import { findValueWarnings } from "./mistakes";
import { emitStatement } from "./statement";
import { planValues, type ValuePlan } from "./value/plan";

/** A glob of a script, with what was built from it. */
export interface ScriptGlob extends Glob<ScriptSite> {
  plans?: ValuePlan[];
  /** A banner declares the default import's variable, so its shape is unknown. */
  bannerDeclares?: boolean;
}

/** A script, and what its globs have made of it so far. */
interface Script {
  job: Job;
  file: ScriptFile;
  edits: Edit[];
  /** The edits that give a variable another name where it is used. */
  renames: Edit[];
  refreshes: HotRefresh[];
  /**
   * The offsets of the `import` and `export` statements that left no such statement behind, as one with no match does.
   */
  vanished: number[];
}

export function* emitScript(scan: ScriptScan, globs: ScriptGlob[], job: Job): Task<Edit[]> {
  const { source } = job;
  const { isDocument, isBlock } = job;
  const isModule = !isBlock && scan.hasModuleStatementBeside([]);
  // Outside a module, the types that we add would be global and clash between files.
  const typeChecked = job.typeChecked && isModule;
  const file = createScriptFile(scan, { isDocument, isBlock, typeChecked }, job);
  const script: Script = { job, file, edits: [], renames: [], refreshes: [], vanished: [] };
  const { edits, refreshes, vanished } = script;
  const acceptCalls = new Map<number, Glob<ScriptSite>[]>();
  for (const glob of globs) {
    const { accept } = glob.site;
    if (accept) memo(acceptCalls, accept.dependenciesEnd, () => []).push(glob);
    else yield* withSite(glob.site, () => emitGlob(glob, script));
  }
  for (const call of acceptCalls.values()) {
    edits.push(...(yield* withSite(call[0].site, () => wait(emitAccept(call, refreshes, file)))));
  }
  // With its last import gone the file would stop being a module, and so stop being strict.
  const stillModule = isModule && !scan.hasModuleStatementBeside(vanished) ? "\nexport {};\n" : "";
  // A use goes with the code that it stands in, such as the options of an `import()`.
  const renames = script.renames.filter(({ start }) => !edits.some((edit) => edit.start <= start && start < edit.end));
  return [...edits, ...renames, { start: source.length, end: source.length, text: file.appendix() + stillModule }];
}

function* emitGlob(glob: ScriptGlob, { job, file, edits, renames, refreshes, vanished }: Script): Task<void> {
  const { start, end, form, hoistTo, followsOpenStatement } = glob.site;
  // Each value of a variable has a plan of its own, since keys may repeat among them.
  const plans = planValues(glob.choices ? { ...glob, members: [] } : glob);
  for (const warning of findValueWarnings(glob, plans, file)) job.host.warn(formatMessage(job, glob.site, warning));
  if (glob.choices) {
    edits.push(...emitChoice(glob, file));
    return;
  }
  glob.plans = plans.map((plan) => replaceUnsupportedGetter(plan, glob, file, job));
  if (form === "require" || form === "import-require" || form === "dynamic") {
    edits.push({ start, end, text: emitCall(glob, glob.plans[0], file) });
    return;
  }

  const statement = yield* emitStatement(glob, glob.plans, file);
  glob.bannerDeclares = statement.bannerDeclares;
  renames.push(...statement.renames);
  refreshes.push({ glob, assignments: statement.refresh });
  if (!statement.isModuleSyntax) vanished.push(start);
  // In MDX, a paragraph is code only if it starts with `import` or `export`.
  const separator = job.isDocument ? "" : ";";
  if (hoistTo !== undefined)
    edits.push({ start: hoistTo, end: hoistTo, text: `${separator}${statement.declarations} ` });
  const { imports } = statement;
  const declarations = hoistTo === undefined ? statement.declarations : "";
  const text = imports
    ? imports + (declarations && ` ${declarations}`)
    : (followsOpenStatement ? separator : "") + declarations;
  edits.push({ start, end, text });
}

/**
 * `load: "getter"` must run a file synchronously on first read, which takes webpack's contexts or a `require`. Elsewhere the
 * value is the same, but the files run with their importer.
 */
function replaceUnsupportedGetter(plan: ValuePlan, { site }: ScriptGlob, file: ScriptFile, job: Job): ValuePlan {
  if (plan.load !== "getter") return plan;
  const canPutOff = job.host.target.isWebpack || file.hasRequire() || site.form.endsWith("require");
  if (canPutOff) return plan;
  const message =
    'outside webpack, an ES module cannot put a file off for load: "getter", so these run at once. Use load: "lazy" if that matters.';
  job.host.warn(formatMessage(job, site, message));
  return { ...plan, load: "eager" };
}
