/* Which of the modules that Node loads are read for globs. */

import type { LoadFnOutput } from "node:module";
import { extname, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { getLanguage, isScript, withoutBom, type ScriptLanguage } from "../../model/language";
import { mayHoldGlob, scanScript } from "../../pipeline/scan";

export interface Script {
  source: string;
  file: string;
}

const decoder = new TextDecoder();

/** What a `load` hook has got, if that is a script which may hold a glob. */
export function readScript(
  url: string,
  { source }: LoadFnOutput,
  directories: boolean | undefined,
): Script | undefined {
  // An older Node gives no source for CommonJS, which comes through `require()`.
  if (!source || !url.startsWith("file:") || url.includes("/node_modules/")) return undefined;
  // This runs for each module, and parsing its URL would take longer than all the rest.
  const language = getScriptLanguage(url.replace(/[?#].*/, ""));
  if (!language) return undefined;
  const text = typeof source === "string" ? source : decoder.decode(source);
  return mayHoldGlob(text, language, directories) ? { source: text, file: fileURLToPath(url) } : undefined;
}

/** Nothing for a file that is left alone. */
export function getScriptLanguage(file: string): ScriptLanguage | undefined {
  // Node runs a file such as `bin/www` as JavaScript.
  const language = extname(file) === "" ? "js" : getLanguage(file);
  return language && isScript(language) && !file.includes(`${sep}node_modules${sep}`) ? language : undefined;
}

export function needsExpansion(source: string, file: string, directories: boolean | undefined): boolean {
  const language = getScriptLanguage(file);
  return language !== undefined && mayHoldGlob(source, language, directories);
}

/** Exact, where `needsExpansion()` is quick: whether expanding would change the file, or give a message. */
export function hasGlobSite(source: string, file: string, directories: boolean | undefined): boolean {
  try {
    const scan = scanScript(withoutBom(source), getScriptLanguage(file)!, directories);
    return scan !== undefined && scan.sites.length + scan.computed.length > 0;
  } catch {
    // The expansion reports the mistake, with its place.
    return true;
  }
}
