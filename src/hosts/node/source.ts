/* Which of the modules that Node loads are read for globs. */

import { sep } from "node:path";
import { getLanguage, isScript, type ScriptLanguage } from "../../model/language";
import { mayHoldGlob } from "../../pipeline/scan";

/** Nothing for a file that is left alone. */
export function getScriptLanguage(file: string): ScriptLanguage | undefined {
  const language = getLanguage(file);
  return language && isScript(language) && !file.includes(`${sep}node_modules${sep}`) ? language : undefined;
}

export function needsExpansion(source: string, file: string, directories: boolean | undefined): boolean {
  const language = getScriptLanguage(file);
  return language !== undefined && mayHoldGlob(source, language, directories);
}
