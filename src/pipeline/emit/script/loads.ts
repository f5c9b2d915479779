import { basename, posix } from "node:path";
import type { Glob, Member } from "../../../model/glob";
import { foreignAttributes } from "../../../model/options/attributes";
import type { ScriptSite } from "../../../model/sites";
import { scriptString } from "../../syntax/request";
import { literalOf } from "../literal";
import { isPlainName } from "../names";
import { magicCommentsFor } from "./chunk-name";
import type { ScriptFile } from "./file";

/* The ways to load one file. `take` is `*` or the name of an export. */

export function propertyName(name: string): string {
  return isPlainName(name) ? name : scriptString(name);
}

/** A name in the braces of `import` or `export`. */
export function exportName(name: string): string {
  return /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name) ? name : scriptString(name);
}

export function taken(namespace: string, take: string): string {
  if (take === "*") return namespace;
  return isPlainName(take) ? `${namespace}.${take}` : `${namespace}[${scriptString(take)}]`;
}

function attributeList(site: ScriptSite): string {
  const pairs = foreignAttributes(site).map(([name, value]) => `${propertyName(name)}: ${scriptString(value)}`);
  return pairs.length > 0 ? `{ ${pairs.join(", ")} }` : "";
}

/** What follows the specifier in each of a site's statements. */
export function statementEnd(site: ScriptSite): string {
  const attributes = attributeList(site);
  return attributes ? ` ${site.attributesKeyword} ${attributes};` : ";";
}

/** An import statement up to its specifier. */
export function importStart(take: string, local: string, typeOnly = false): string {
  const keyword = typeOnly ? "import type" : "import";
  if (take === "*") return `${keyword} * as ${local} from `;
  return take === "default" ? `${keyword} ${local} from ` : `${keyword} { ${exportName(take)} as ${local} } from `;
}

/** What follows `export` in a barrel's line for one file. With no `take`, all of the file's names are passed on. */
export function barrelClause(take: string | undefined, key: string): string {
  if (take === undefined) return "*";
  return take === "*" ? `* as ${exportName(key)}` : `{ ${exportName(take)} as ${exportName(key)} }`;
}

/** `import()` of a file. Reading the export in a `then` of its own is what lets webpack shake the others out. */
export function importCall(
  member: Member,
  glob: Glob<ScriptSite>,
  file: ScriptFile,
  result?: (namespace: string) => string,
): string {
  const attributes = attributeList(glob.site);
  const call = `import(${magicCommentsFor(member, glob)}${literalOf(member, glob)}${attributes && `, { with: ${attributes} }`})`;
  return result ? `${call}.then(${file.uncounted(`function (m) { return ${result("m")}; }`)})` : call;
}

export function lazyImport(member: Member, take: string, glob: Glob<ScriptSite>, file: ScriptFile): string {
  const call = importCall(member, glob, file, take === "*" ? undefined : (it) => taken(it, take));
  return file.uncounted(`function () { return ${call}; }`);
}

export function requireCall(member: Member, take: string, glob: Glob<ScriptSite>, file: ScriptFile): string {
  const literal = literalOf(member, glob);
  const call = glob.site.form === "require" || file.hasRequire() ? `require(${literal})` : contextCall(member, glob);
  if (take !== "default") return taken(call, take);
  // As in an import, the default of a CommonJS or JSON file is all that it exports.
  const helper = file.helper(
    "_globDefault",
    (name) => `function ${name}(m) { return m && m.__esModule ? m.default : m; }`,
  );
  return `${helper}(${call})`;
}

/** A context of one file: the only way that a strict ES module has to run a bundled file later and at once. */
function contextCall({ relativePath, file }: Member, { specifier }: Glob): string {
  const folder = scriptString(specifier.loaders + posix.dirname(relativePath) + specifier.suffix);
  const name = `./${basename(file)}`;
  const escaped = name.replace(/\W/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return `import.meta.webpackContext(${folder}, { recursive: false, regExp: /^${escaped}$/ })(${scriptString(name)})`;
}
