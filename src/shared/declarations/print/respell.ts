import { basename, dirname } from "node:path";
import { isGlob } from "../../../pipeline/syntax";
import { toAmbientPattern } from "./ambient-pattern";
import type { GlobUse } from "./type-needs";

/** Whether a folder lies inside the project, so that its name is the same in every checkout. */
export type FolderTest = (folder: string) => boolean;

/**
 * Returns a function that gives a glob another spelling: one with the same files and keys, for which TypeScript finds a
 * declaration of its own. `patterns` are those in use.
 */
export function createRespelling(patterns: Iterable<string>, isInnerFolder: FolderTest): (use: GlobUse) => string {
  const taken = new Set(patterns);
  return (use) => {
    const { loaders, suffix } = use.glob.specifier;
    const spellings = listSpellings(use, isInnerFolder);
    while (true) {
      const specifier = loaders + spellings.next().value + suffix;
      const ambientPattern = toAmbientPattern(specifier);
      if (taken.has(ambientPattern)) continue;
      taken.add(ambientPattern);
      return specifier;
    }
  };
}

/** The other spellings of a glob's pattern, from the plainest on and without end. */
function* listSpellings({ glob, file }: GlobUse, isInnerFolder: FolderTest): Generator<string, never> {
  const { base, settings, plans = [] } = glob;
  const { pattern } = glob.specifier;

  // Through the importer's own folder, which tells the `./hooks/*` of many folders apart.
  const folder = basename(dirname(file));
  const isFolderPlain = !isGlob(`./${folder}/`) && !/[!#]/.test(folder);
  const keysHoldBase = settings.key === "path" || plans.some(({ load }) => load === "none" || load === "meta");
  const mayGoThroughFolder = pattern.startsWith("./") && isFolderPlain && !keysHoldBase;
  if (mayGoThroughFolder && isInnerFolder(dirname(file))) yield `../${folder}/${pattern.slice("./".length)}`;

  // `*.js` becomes `*.j[s]`. A class is a wildcard, so it would change a key that is made of the wildcards.
  if (settings.key !== "wildcard") yield pattern.replace(/(\w)$/, "[$1]");

  for (let dots = 1; ; dots++) yield base + "./".repeat(dots) + pattern.slice(base.length);
}
