import type { Glob } from "../../../model/glob";
import type { ScriptSite } from "../../../model/sites";
import { quoteScriptString } from "../../syntax/request";
import type { Edit } from "../edits";
import { emitCall } from "./call";
import type { ScriptFile } from "./file";
import { planValues } from "./value/plan";

/**
 * An `import()` of a template becomes a `switch`, with the `import()` of one glob in each case. The template itself stays
 * where it is, and its text chooses the case.
 */
export function emitChoice(glob: Glob<ScriptSite>, file: ScriptFile): Edit[] {
  const { start, end, template, specifier } = glob.site;
  const choices = [...glob.choices!];
  const cases = choices.map(([text, choice]) => {
    const one = { ...glob, ...choice };
    return `case ${quoteScriptString(text.normalize())}: return ${emitCall(one, planValues(one)[0], file)}; `;
  });
  // Old browsers lack `normalize()`, and only a name beyond ASCII needs it.
  const chosen = choices.some(([text]) => /[^ -~]/.test(text)) ? "request.normalize()" : "request";
  const message = `${quoteScriptString(`"${specifier}": no file matches "`)} + request + '"'`;
  const promise = file.global("Promise");
  // The code is webpack's and Node's for a missing module. ES5 has no `Object.assign()`, and TypeScript's `Error` no `code`.
  const code = '"code", { value: "MODULE_NOT_FOUND", enumerable: true, writable: true, configurable: true }';
  const error = `${file.global("Object")}.defineProperty(new ${file.global("Error")}(${message}), ${code})`;
  // With no case, the type would be `never`, and all code that uses the result an error.
  const reject = `${promise}.reject${file.typeChecked && cases.length === 0 ? "<any>" : ""}(${error})`;
  const choose = `function (request) { switch (${chosen}) { ${cases.join("")}default: return ${reject}; } }`;
  return [
    { start, end: template!.start, text: `${promise}.resolve((${file.unmapped(choose)})(` },
    { start: template!.end, end, text: "))" },
  ];
}
