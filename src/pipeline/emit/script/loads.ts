import { basename, posix } from "node:path";
import type { Glob, GlobMember } from "../../../model/glob";
import { getForeignAttributes } from "../../../model/options/attributes";
import type { ScriptSite } from "../../../model/sites";
import type { RequestForm } from "../../../model/target";
import { quoteScriptString } from "../../syntax/request";
import { printRequest } from "../literal";
import { isPlainName } from "../names";
import { printMagicComments } from "./chunk-name";
import type { ScriptFile } from "./file";

/* The ways to load one file. `take` is `*` or the name of an export. */

export function printPropertyName(name: string): string {
  return isPlainName(name) ? name : quoteScriptString(name);
}

/** A name in the braces of `import` or `export`. */
export function printExportName(name: string): string {
  return /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name) ? name : quoteScriptString(name);
}

export function printExportAccess(namespace: string, take: string): string {
  if (take === "*") return namespace;
  return isPlainName(take) ? `${namespace}.${take}` : `${namespace}[${quoteScriptString(take)}]`;
}

/** A member's request as a string literal, spelt as the target needs it. */
function printSpelled(member: GlobMember, form: RequestForm, glob: Glob<ScriptSite>, { target }: ScriptFile): string {
  if (!target.respell) return printRequest(member, glob);
  const { suffix } = member.specifier;
  // The mark before a `#` is for webpack.
  const path = member.request.slice(0, member.request.length - suffix.length).replaceAll("\0", "");
  return printRequest(member, glob, target.respell(path, form) + suffix);
}

function printAttributes(member: GlobMember, site: ScriptSite, { target }: ScriptFile): string {
  const attributes = getForeignAttributes(site);
  const lacksType = target.needsJsonAttribute && member.file.endsWith(".json") && !("type" in site.attributes);
  if (lacksType) attributes.push(["type", "json"]);
  const pairs = attributes.map(([name, value]) => `${printPropertyName(name)}: ${quoteScriptString(value)}`);
  return pairs.length > 0 ? `{ ${pairs.join(", ")} }` : "";
}

/** What follows the specifier in a member's statement. */
export function printStatementEnd(member: GlobMember, site: ScriptSite, file: ScriptFile): string {
  const attributes = printAttributes(member, site, file);
  return attributes ? ` ${site.attributesKeyword ?? "with"} ${attributes};` : ";";
}

/** A member's statement from its specifier on. */
export function printStatementRest(member: GlobMember, glob: Glob<ScriptSite>, file: ScriptFile): string {
  return printSpelled(member, "statement", glob, file) + printStatementEnd(member, glob.site, file);
}

/** An import statement up to its specifier. */
export function printImportStart(take: string, local: string, typeOnly = false): string {
  const keyword = typeOnly ? "import type" : "import";
  if (take === "*") return `${keyword} * as ${local} from `;
  return take === "default" ? `${keyword} ${local} from ` : `${keyword} { ${printExportName(take)} as ${local} } from `;
}

/** What follows `export` in a barrel's line for one file. With no `take`, all of the file's names are passed on. */
export function printBarrelClause(take: string | undefined, key: string): string {
  if (take === undefined) return "*";
  return take === "*" ? `* as ${printExportName(key)}` : `{ ${printExportName(take)} as ${printExportName(key)} }`;
}

/** `import()` of a file. Reading the export in a `then` of its own is what lets webpack shake the others out. */
export function printImportCall(
  member: GlobMember,
  glob: Glob<ScriptSite>,
  file: ScriptFile,
  result?: (namespace: string) => string,
): string {
  const attributes = printAttributes(member, glob.site, file);
  const literal = printSpelled(member, "import()", glob, file);
  const call = `import(${printMagicComments(member, glob)}${literal}${attributes && `, { with: ${attributes} }`})`;
  return result ? `${call}.then(${file.uncounted(`function (m) { return ${result("m")}; }`)})` : call;
}

export function printLazyImport(member: GlobMember, take: string, glob: Glob<ScriptSite>, file: ScriptFile): string {
  const call = printImportCall(member, glob, file, take === "*" ? undefined : (it) => printExportAccess(it, take));
  return file.uncounted(`function () { return ${call}; }`);
}

export function printRequireCall(member: GlobMember, take: string, glob: Glob<ScriptSite>, file: ScriptFile): string {
  const literal = printSpelled(member, "require()", glob, file);
  const call =
    glob.site.form === "require" || file.hasRequire() ? `require(${literal})` : printContextCall(member, glob);
  if (take !== "default") return printExportAccess(call, take);
  // As in an import, the default of a CommonJS or JSON file is all that it exports.
  const helper = file.helper(
    "_globDefault",
    (name) => `function ${name}(m) { return m && m.__esModule ? m.default : m; }`,
  );
  return `${helper}(${call})`;
}

/**
 * An `import.meta.webpackContext` of one file. A strict ES module has no `require`, and this is its only way to run a
 * bundled file synchronously on demand.
 */
function printContextCall({ relativePath, file }: GlobMember, { specifier }: Glob): string {
  const folder = quoteScriptString(specifier.loaders + posix.dirname(relativePath) + specifier.suffix);
  const name = `./${basename(file)}`;
  const escaped = name.replace(/\W/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return `import.meta.webpackContext(${folder}, { recursive: false, regExp: /^${escaped}$/ })(${quoteScriptString(name)})`;
}
