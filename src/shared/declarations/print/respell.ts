import { basename, dirname } from "node:path";
import { isGlob } from "../../../pipeline/syntax";
import { toAmbientPattern } from "./ambient-pattern";
import type { GlobUse } from "./type-needs";

/**
 * Returns a function that gives a glob another spelling: one with the same files and keys, for which TypeScript finds a
 * declaration of its own. `patterns` are those in use.
 */
export function createRespelling(patterns: Iterable<string>): (use: GlobUse) => string {
  const taken = new Set(patterns);
  return ({ glob, file }) => {
    const { loaders, pattern, suffix } = glob.specifier;
    const folder = basename(dirname(file));
    const keysHoldBase =
      glob.settings.key === "path" || glob.plans?.some(({ load }) => load === "none" || load === "meta");
    const isFolderPlain = !isGlob(`./${folder}/`) && !/[!#]/.test(folder);
    const candidates = [
      // Through the importer's own folder, which tells the `./hooks/*` of many folders apart.
      ...(/^\.\//.test(pattern) && !keysHoldBase && isFolderPlain ? [`../${folder}/${pattern.slice(2)}`] : []),
      // A class is a wildcard, and would join the key.
      ...(glob.settings.key === "wildcard" ? [] : [pattern.replace(/(\w)$/, "[$1]")]),
    ];
    for (let dots = 0; ;) {
      const spelling = candidates.shift() ?? glob.base + "./".repeat(++dots) + pattern.slice(glob.base.length);
      const specifier = loaders + spelling + suffix;
      if (taken.has(toAmbientPattern(specifier))) continue;
      taken.add(toAmbientPattern(specifier));
      return specifier;
    }
  };
}
