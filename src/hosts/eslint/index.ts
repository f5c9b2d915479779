/* A resolver for eslint-plugin-import and eslint-plugin-import-x. It answers for globs, and leaves the rest to the next. */

import { isGlobError, Problem } from "../../model/errors";
import { checkOptions, type Options } from "../../model/options";
import { runAtOnce } from "../../model/task";
import { expandFile } from "../../pipeline/expand";
import { isGlob, quoteScriptString } from "../../pipeline/syntax";
import { createStandaloneHost, getDefaultResolveSettings } from "../../shared/create-host";
import type { ResolveSettings } from "../../shared/resolve/settings";
import { getTsconfigSettings } from "../../shared/resolve/tsconfig";
import { choosePathForRules } from "./path-for-rules";

export type Resolved = { found: true; path: string | null } | { found: false };

export const interfaceVersion = 2;

export function resolve(specifier: string, file: string, given?: Options | true | null): Resolved {
  const settings = typeof given === "object" ? (given ?? {}) : {};
  if (!isGlob(specifier) && !settings.directories) return { found: false };
  // ESLint only asks whether any file matches, so a banner need not run and an empty match is no error.
  const options = { ...checkOptions(settings), banner: undefined, empty: "ignore" } as const;
  const configuration = (): ResolveSettings[] => [getDefaultResolveSettings(), getTsconfigSettings(file)];
  const host = createStandaloneHost({ options, configuration });
  const task = expandFile({ source: `import ${quoteScriptString(specifier)};`, file, language: "js" }, options, host);
  try {
    const expansion = runAtOnce(task, () => new Problem("ESLint cannot wait for a resolver plugin."));
    const glob = expansion?.globs[0];
    return glob?.members.length ? { found: true, path: choosePathForRules(glob, file) } : { found: false };
  } catch (error) {
    // The build says what is wrong with the pattern.
    if (isGlobError(error)) return { found: false };
    throw error;
  }
}

/** `resolve()` in the form that eslint-plugin-import-x's setting `import-x/resolver-next` takes. */
export function createGlobResolver(options?: Options): {
  interfaceVersion: 3;
  name: string;
  resolve(specifier: string, file: string): Resolved;
} {
  return {
    interfaceVersion: 3,
    name: "glob-import-loader",
    resolve: (specifier, file) => resolve(specifier, file, options),
  };
}
