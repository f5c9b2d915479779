import type { Glob } from "../../../model/glob";
import type { ScriptSite } from "../../../model/sites";
import type { ScriptFile } from "./file";
import { importCall, requireCall, taken } from "./loads";
import { valueOf } from "./value";
import type { Plan } from "./value/plan";
import { typedValue } from "./value/typed-value";

/** The code for `require()`, `import()` and `import a = require()`. */
export function emitCall(glob: Glob<ScriptSite>, plan: Plan, file: ScriptFile): string {
  const { site } = glob;
  if (site.form === "dynamic") return dynamicImport(glob, plan, file);
  const value = valueOf(plan, glob, file, (member) => requireCall(member, plan.take, glob, file));
  if (site.form === "import-require") return `var ${plan.binding.name} = ${value};`;
  // Without the semicolon, a bracket would continue the line above.
  return (site.followsOpenStatement ? ";" : "") + (value.startsWith("{") ? `(${value})` : value);
}

function dynamicImport(glob: Glob<ScriptSite>, plan: Plan, file: ScriptFile): string {
  // An export travels in an array, so that one that is a promise is not waited for.
  const boxed = plan.take === "*" ? undefined : (namespace: string) => `[${taken(namespace, plan.take)}]`;
  const plain = valueOf(plan, glob, file, (member) => `modules[${member.index}]${boxed ? "[0]" : ""}`);
  const value = typedValue(plain, plan, glob, file);
  if (plan.load !== "eager" || glob.members.length === 0) return `Promise.resolve(${value})`;
  const calls = glob.members.map((member) => importCall(member, glob, file, boxed));
  return `Promise.all([${calls.join(", ")}]).then(${file.uncounted(`function (modules) { return ${value}; }`)})`;
}
