/* The lines within one `declare module`, as they are written. */

import type { GlobMember } from "../../../model/glob";
import { memo } from "../../../model/memo";
import { printExportName, type TypeScope } from "../../../pipeline/emit";
import { quoteScriptString } from "../../../pipeline/syntax";
import { isTypeScript } from "./type-needs";

export const IGNORE = "// @ts-ignore";

export interface ModuleBody {
  lines: string[];
  /** Asking it for a type adds the lines that the type needs. */
  scope: TypeScope;
  exportValue(name: string, type: string): void;
  /** Exports `any` as a value and as a type, since the name may be a class's. */
  exportAny(name: string): void;
  reExport(clause: string, member: GlobMember): void;
}

export function createModuleBody(requestOf: (member: GlobMember) => string): ModuleBody {
  const lines: string[] = [];
  let valueCount = 0;

  function exportValue(name: string, type: string): void {
    const local = `value${valueCount}`;
    valueCount++;
    lines.push(`const ${local}: ${type};`, `export { ${local} as ${printExportName(name)} };`);
  }

  return {
    lines,
    scope: createTypeScope(lines, requestOf),
    exportValue,
    exportAny(name) {
      lines.push(`type value${valueCount} = any;`);
      exportValue(name, "any");
    },
    reExport(clause, member) {
      lines.push(IGNORE, `export ${clause} from ${quoteScriptString(requestOf(member))};`);
    },
  };
}

/** Each type is declared in `lines` when it is first asked for. */
function createTypeScope(lines: string[], requestOf: (member: GlobMember) => string): TypeScope {
  const declared = new Map<string, string>();
  let fileCount = 0;

  function declareHelper(name: string, write: (name: string) => string): string {
    lines.push(write(name));
    return name;
  }

  function declareModuleType(member: GlobMember): string {
    const name = `File${fileCount}`;
    fileCount++;
    // A file that TypeScript cannot read is `any`, unless the project declares its kind.
    const mayBeUnreadable = !isTypeScript(member) || member.specifier.loaders || member.specifier.suffix;
    if (mayBeUnreadable) lines.push(IGNORE);
    lines.push(`type ${name} = typeof import(${quoteScriptString(requestOf(member))});`);
    return name;
  }

  /** TypeScript is asked by an import, since only it can tell an ES module from CommonJS or JSON with a key `default`. */
  function declareDefaultType(member: GlobMember): string {
    // In an ambient module, it resolves a relative import only if an `import()` type has the same request.
    const moduleType = scope.moduleType(member);
    const name = `${moduleType}Default`;
    lines.push(IGNORE, `import ${name} from ${quoteScriptString(requestOf(member))};`);
    if (!member.file.endsWith(".json")) return `typeof ${name}`;
    return `${scope.helper("_GlobJson", printJsonType)}<${moduleType}, typeof ${name}>`;
  }

  const scope: TypeScope = {
    global: (name) => name,
    helper: (name, write) => memo(declared, name, () => declareHelper(name, write)),
    moduleType: (member) => memo(declared, requestOf(member), () => declareModuleType(member)),
    defaultType: (member) => memo(declared, `default ${requestOf(member)}`, () => declareDefaultType(member)),
  };
  return scope;
}

/**
 * The value of a JSON file is its module `M`, as its default import `D` is right only with `esModuleInterop`. But a
 * project's own `declare module "*.json"` may have a default export.
 */
function printJsonType(name: string): string {
  return `type ${name}<M, D> = keyof M extends "default" ? D : M;`;
}
