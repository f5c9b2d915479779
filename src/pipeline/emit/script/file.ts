import { memo } from "../../../model/memo";
import type { PropertyUse, ScriptScan } from "../../../model/sites";
import type { Job, ScriptKind } from "../../../model/source-file";
import type { Target } from "../../../model/target";
import { createNamer, type Namer } from "../names";

/** What the globs of one script share. */
export interface ScriptFile extends ScriptKind, Namer {
  target: Target;
  /** Whether generated code can call the bundler's `require`. */
  hasRequire(): boolean;
  /** The way to a global value or type, also past an `import Error from "./Error"`. */
  global(name: string): string;
  /** How the file uses a variable, if it names a property each time. */
  findUses(name: string): PropertyUse[] | undefined;
  /** No type checker or coverage report would find fault with generated code that never runs. */
  allowsDeadCode: boolean;
  /** A generated function, marked so that it does not count in the file's coverage. */
  uncounted(code: string): string;
  /** An expression whose functions may never run. V8's coverage heeds no mark, but skips code that maps to no line. */
  unmapped(expression: string): string;
  /** Adds a hoisted declaration at the end of the file, where it moves no line, and returns its name. */
  declare(wanted: string, write: (name: string) => string): string;
  /** As `declare()`, but only once for each `wanted`. */
  helper(wanted: string, write: (name: string) => string): string;
  /** The text to add at the end of the file. */
  appendix(): string;
}

export function createScriptFile(scan: ScriptScan, kind: ScriptKind, job: Job): ScriptFile {
  const { target } = job.host;
  // A component's template reads the variable too, and Vite hands a hot update to a callback that must assign it.
  const needsVariables = kind.isBlock || scan.sites.some(({ accept }) => accept?.passesModules);
  const declarations: string[] = [];
  const helpers = new Map<string, string>();
  const file: ScriptFile = {
    target,
    hasRequire: () => target.hasRequire(job.file) && !scan.ownsRequire(),
    global: (name) => (scan.declares(name) ? `globalThis.${name}` : name),
    findUses: (name) => (needsVariables ? undefined : scan.findUses(name)),
    allowsDeadCode: !kind.typeChecked && !target.measuresCoverage,
    uncounted: (code) => (target.measuresCoverage ? `/* istanbul ignore next */ ${code}` : code),
    unmapped(expression) {
      if (!target.measuresCoverage) return expression;
      return `${file.declare("_globValue", (name) => `function ${name}() { return ${expression}; }`)}()`;
    },
    declare(wanted, write) {
      const name = file.name(wanted);
      declarations.push(file.uncounted(write(name)));
      return name;
    },
    helper: (wanted, write) => memo(helpers, wanted, () => file.declare(wanted, write)),
    appendix() {
      if (declarations.length === 0) return "";
      if (kind.isDocument) return `\n\n${declarations.map((it) => `export ${it}`).join(" ")}\n`;
      // Helpers are plain ES5, with no annotations to satisfy `strict`.
      return `\n${kind.typeChecked ? "// @ts-ignore\n" : ""};${declarations.join(" ")}\n`;
    },
    ...kind,
    ...createNamer(scan.identifiers),
  };
  return file;
}
