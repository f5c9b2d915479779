/* The value of a glob import, and its type: a plan lays the files out, and both are printed from that. */

import { withoutExtension } from "../../../../model/files/paths";
import type { Glob, Member } from "../../../../model/glob";
import type { ScriptSite } from "../../../../model/sites";
import { keyOf } from "../../../syntax/keys";
import { scriptString } from "../../../syntax/request";
import type { ScriptFile } from "../file";
import { lazyImport, propertyName, requireCall } from "../loads";
import type { Layout } from "./layout";
import type { Plan } from "./plan";

type Leaf = (member: Member) => string;

/** The expression for a plan. `eager` gives a file's value where the statement's form has already loaded it. */
export function valueOf({ layout, take, load }: Plan, glob: Glob<ScriptSite>, file: ScriptFile, eager: Leaf): string {
  const leaves: Record<Plan["load"], Leaf> = {
    eager,
    lazy: (member) => lazyImport(member, take, glob, file),
    getter: (member) => requireCall(member, take, glob, file),
    none: (member) => scriptString(pathKey(member, glob)),
    meta: (member) => {
      const importedPath = scriptString(withoutExtension(pathKey(member, glob)));
      return `{ absolutePath: ${scriptString(member.file)}, importedPath: ${importedPath} }`;
    },
  };
  return print(layout, leaves[load], load === "getter", file);
}

export function pathKey({ match }: Member, { base }: Glob): string {
  return keyOf(match, base, "path", false);
}

function print(layout: Layout, leaf: Leaf, onRead: boolean, file: ScriptFile): string {
  if (layout.kind === "file") return leaf(layout.member);
  if (layout.kind === "record") {
    const properties = Array.from(layout.properties, ([key, inner]) => {
      const value = print(inner, leaf, onRead, file);
      // In ES5, only a getter makes `__proto__` an own property of a literal.
      const asGetter = (onRead && inner.kind === "file") || key === "__proto__";
      return asGetter
        ? file.uncounted(`get ${propertyName(key)}() { return ${value}; }`)
        : `${propertyName(key)}: ${value}`;
    });
    return properties.length > 0 ? `{ ${properties.join(", ")} }` : "{}";
  }

  const { members } = layout;
  if (layout.kind === "merge") {
    const keys = members.map(({ key }) => scriptString(key));
    return `${file.helper("_globMerge", mergeHelper)}([${keys.join(", ")}], [${members.map(leaf).join(", ")}])`;
  }
  if (!onRead) return `[${members.map(leaf).join(", ")}]`;
  const getters = members.map(
    (it, index) => `${index}: { enumerable: true, get: ${file.uncounted(`function () { return ${leaf(it)}; }`)} }`,
  );
  return `Object.defineProperties([], { ${getters.join(", ")} })`;
}

/** Getters keep the exports live, and let `__proto__` be a name like any other. */
function mergeHelper(name: string): string {
  return (
    `function ${name}(keys, modules) { var merged = Object(); modules.forEach(function (m, i) { ` +
    "Object.keys(Object(m)).forEach(function (name) { " +
    'Object.defineProperty(merged, name === "default" ? keys[i] : name, ' +
    "{ enumerable: true, configurable: true, get: function () { return m[name]; } }); }); }); return merged; }"
  );
}
