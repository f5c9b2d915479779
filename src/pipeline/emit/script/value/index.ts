/* The value of a glob import, and its type: a plan lays the files out, and both are printed from that. */

import { withoutExtension } from "../../../../model/files/paths";
import type { Glob, GlobMember } from "../../../../model/glob";
import type { ScriptSite } from "../../../../model/sites";
import { getKey } from "../../../syntax/keys";
import { quoteScriptString } from "../../../syntax/request";
import type { ScriptFile } from "../file";
import { printLazyImport, printPropertyName, printRequireCall } from "../loads";
import type { Layout } from "./layout";
import type { ValuePlan } from "./plan";

type Leaf = (member: GlobMember) => string;

/**
 * The expression for a plan's value. `eager` gives the code for a file that the statement has already loaded, such as
 * `pages0`. If `onRead` is given, each file is behind a getter, and the first of those starts with that code.
 */
export function printValue(
  { layout, take, load }: ValuePlan,
  glob: Glob<ScriptSite>,
  file: ScriptFile,
  eager: Leaf,
  onRead?: string,
): string {
  const leaves: Record<ValuePlan["load"], Leaf> = {
    eager,
    lazy: (member) => printLazyImport(member, take, glob, file),
    getter: (member) => printRequireCall(member, take, glob, file),
    none: (member) => quoteScriptString(getPathKey(member, glob)),
    meta: (member) => {
      const importedPath = quoteScriptString(withoutExtension(getPathKey(member, glob)));
      return `{ absolutePath: ${quoteScriptString(member.file)}, importedPath: ${importedPath} }`;
    },
  };
  if (layout.kind === "merge") return printMerge(layout.members, eager, glob, file);
  const hasGetters = onRead !== undefined || load === "getter";
  const value = print(layout, leaves[load], hasGetters ? [onRead ?? ""] : undefined, file);
  // Getters stay in place where they call the user's `require`, which may be a local one.
  const putsFilesOff = load === "lazy" || (load === "getter" && !glob.site.form.endsWith("require"));
  return putsFilesOff ? file.unmapped(value) : value;
}

export function getPathKey({ match }: GlobMember, { base }: Glob): string {
  return getKey(match, base, "path", false);
}

/** With `onRead`, files are behind getters, and the first of them takes the code that the list holds. */
function print(layout: Layout, leaf: Leaf, onRead: string[] | undefined, file: ScriptFile): string {
  if (layout.kind === "file") return leaf(layout.member);
  if (layout.kind === "record") {
    const properties = Array.from(layout.properties, ([key, inner]) => {
      const value = print(inner, leaf, onRead, file);
      // In ES5, only a getter makes `__proto__` an own property of a literal.
      const asGetter = (onRead && inner.kind === "file") || key === "__proto__";
      return asGetter
        ? file.uncounted(`get ${printPropertyName(key)}() { ${onRead?.pop() ?? ""}return ${value}; }`)
        : `${printPropertyName(key)}: ${value}`;
    });
    return properties.length > 0 ? `{ ${properties.join(", ")} }` : "{}";
  }

  const { members } = layout;
  if (!onRead) return `[${members.map(leaf).join(", ")}]`;
  const getters = members.map(
    (it, index) => `${index}: { enumerable: true, get: ${file.uncounted(`function () { return ${leaf(it)}; }`)} }`,
  );
  return `${file.global("Object")}.defineProperties([], { ${getters.join(", ")} })`;
}

function printMerge(members: GlobMember[], leaf: Leaf, { site }: Glob<ScriptSite>, file: ScriptFile): string {
  const keys = members.map(({ key }) => quoteScriptString(key));
  const merge = file.helper("_globMerge", (name) => printMergeHelper(name, file));
  const modules = members.map((member) => {
    // `require()` gives the data itself.
    if (!member.file.endsWith(".json") || site.form.endsWith("require")) return leaf(member);
    const withAllKeys = file.helper("_globJson", (name) => printJsonHelper(name, file.global("Object")));
    return `${withAllKeys}(${leaf(member)})`;
  });
  return `${merge}([${keys.join(", ")}], [${modules.join(", ")}])`;
}

/** Getters keep the exports live, and let `__proto__` be a name like any other. */
function printMergeHelper(name: string, file: ScriptFile): string {
  const object = file.global("Object");
  const skip = file.target.exportsModuleExports ? 'if (name === "module.exports") return; ' : "";
  return (
    `function ${name}(keys, modules) { var merged = ${object}(); modules.forEach(function (m, i) { ` +
    `${object}.keys(${object}(m)).forEach(function (name) { ${skip}` +
    `${object}.defineProperty(merged, name === "default" ? keys[i] : name, ` +
    "{ enumerable: true, configurable: true, get: function () { return m[name]; } }); }); }); return merged; }"
  );
}

/** A JSON module with each of its keys. Vite exports only those that are identifiers, and a strict ES module gets none. */
function printJsonHelper(name: string, object: string): string {
  return (
    `function ${name}(m) { var all = ${object}.create(null); [m && m.default, m].forEach(function (part) { ` +
    `if (typeof part === "object") ${object}.keys(${object}(part)).forEach(function (key) { all[key] = part[key]; }); ` +
    "}); return all; }"
  );
}
