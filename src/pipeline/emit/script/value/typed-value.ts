import type { Glob } from "../../../../model/glob";
import { quoteScriptString } from "../../../syntax/request";
import type { ScriptFile } from "../file";
import type { ValuePlan } from "./plan";
import { printType } from "./type";

/**
 * Where ts-loader or ts-jest checks the generated code, the function that this returns casts a value to the type that
 * `glob-imports.d.ts` would give it.
 */
export function createCast(plan: ValuePlan, glob: Glob, file: ScriptFile): (value: string) => string {
  if (!file.typeChecked) return (value) => value;
  const alias = declareType(plan, glob, file);
  return (value) => {
    // Getters call `require`, which a project need not have declared, so they move to where nothing is checked.
    const checkable =
      plan.load === "getter"
        ? `${file.declare("_globGetters", (name) => `function ${name}() { return ${value}; }`)}()`
        : value;
    return `${checkable} as unknown as ${alias}`;
  };
}

/** Declares the type of a plan's value at the end of the file, and returns its name. */
function declareType(plan: ValuePlan, glob: Glob, file: ScriptFile): string {
  const type = printType(plan, glob, {
    moduleType: ({ request }) => `typeof import(${quoteScriptString(request)})`,
    defaultType: ({ request }) => {
      const write = (name: string): string => `import type ${name} from ${quoteScriptString(request)};`;
      return `typeof ${file.declare("_globDefaultExport", write)}`;
    },
    helper: file.helper,
    global: file.global,
  });
  return file.declare("_GlobType", (name) => `type ${name} = ${type};`);
}
