/* The glob sites of a script. */

import type { ScriptLanguage } from "../../../model/language";
import type { ScriptScan } from "../../../model/sites";
import { scanLeadingImports } from "./leading-imports";
import { scanSyntaxTree } from "./tree";

/** With `directories`, any import of what could be a folder is a site too. */
export function scanScript(source: string, language: ScriptLanguage, directories = false): ScriptScan | undefined {
  return (
    (directories ? undefined : scanLeadingImports(source, language)) ?? scanSyntaxTree(source, language, directories)
  );
}
