import type { Glob } from "../../../model/glob";
import type { ScriptSite } from "../../../model/sites";
import type { ScriptFile } from "./file";
import { printExportAccess, printImportCall, printRequireCall } from "./loads";
import { printValue } from "./value";
import type { ValuePlan } from "./value/plan";
import { createCast } from "./value/typed-value";

/** The code for `require()`, `import()` and `import a = require()`. */
export function emitCall(glob: Glob<ScriptSite>, plan: ValuePlan, file: ScriptFile): string {
  const { site } = glob;
  if (site.form === "dynamic") return emitDynamicImport(glob, plan, file);
  const value = printValue(plan, glob, file, (member) => printRequireCall(member, plan.take, glob, file));
  if (site.form === "import-require") return `var ${plan.binding.name} = ${value};`;
  // Without the semicolon, a bracket would continue the line above.
  return (site.followsOpenStatement ? ";" : "") + (value.startsWith("{") ? `(${value})` : value);
}

function emitDynamicImport(glob: Glob<ScriptSite>, plan: ValuePlan, file: ScriptFile): string {
  // `then()` would wait for an export that is itself a promise, so each export is wrapped in an array.
  const boxed = plan.take === "*" ? undefined : (namespace: string) => `[${printExportAccess(namespace, plan.take)}]`;
  const plain = printValue(plan, glob, file, (member) => `modules[${member.index}]${boxed ? "[0]" : ""}`);
  const value = createCast(plan, glob, file)(plain);
  if (plan.load !== "eager" || glob.members.length === 0) return `${file.global("Promise")}.resolve(${value})`;
  const calls = glob.members.map((member) => printImportCall(member, glob, file, boxed));
  return `${file.global("Promise")}.all([${calls.join(", ")}]).then(${file.uncounted(`function (modules) { return ${value}; }`)})`;
}
