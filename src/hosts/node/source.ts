/* Which of the modules that Node loads are read for globs. */

import { extname, sep } from "node:path";
import { getLanguage, isScript, withoutBom, type ScriptLanguage } from "../../model/language";
import { mayHoldGlob, scanScript } from "../../pipeline/scan";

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
