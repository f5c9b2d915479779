/* tsdown bundles the declarations that TypeScript makes of each source, as modules of the same build. */

import { globError } from "../../../model/errors";
import type { ScriptGlob } from "../../../pipeline/emit";
import type { Attempt } from "../text";

const DECLARATION = /\.d(\.[cm]?ts)$/;

/**
 * Returns a check for each expanded module. TypeScript drops attributes from a declaration, where the same glob would then
 * give other names and types than the code has. And an array or object of files takes code, which a declaration cannot hold.
 */
export function createDeclarationCheck(): (file: string, attempt: Attempt) => void {
  /** The patterns that have attributes, by source file. */
  const attributed = new Map<string, string[]>();
  return (file, { source: text, expansion, mistake }) => {
    const globs = expansion?.globs ?? [];
    const sites = globs.map(({ site }) => site);
    if (!DECLARATION.test(file)) {
      const withAttributes = sites.filter(({ attributes }) => Object.keys(attributes).length > 0);
      attributed.set(
        file,
        withAttributes.map(({ specifier }) => specifier),
      );
      return;
    }
    // With its attributes gone, a glob may not even expand.
    const isDeclared = (pattern: string): boolean =>
      mistake ? text.includes(pattern) : sites.some(({ specifier }) => specifier === pattern);
    const typeScript = file.replace(DECLARATION, "$1");
    for (const source of [typeScript, `${typeScript}x`]) {
      const pattern = attributed.get(source)?.find(isDeclared);
      if (!pattern) continue;
      throw globError(
        `${source}: "${pattern}": this glob goes into the declarations, where TypeScript drops its attributes. ` +
          "Give them as options of the plugin, or put the value in a variable and export that.",
      );
    }
    const built = (globs as ScriptGlob[]).find(buildsValue);
    if (!built) return;
    throw globError(
      `${file}: "${built.site.specifier}": the value of this glob goes into the declarations as it is imported, and they ` +
        "cannot hold its code. In the source, put it in a variable, as in `export const parts = all`, and use that in exports and types.",
    );
  };
}

function buildsValue({ plans = [] }: ScriptGlob): boolean {
  return plans.some(({ layout, load }) => layout.kind !== "file" || load !== "eager");
}
