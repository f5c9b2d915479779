import { delimiter, resolve } from "node:path";
import type { Language } from "../../model/language";

/** A loader of a rule. */
export interface ChainedLoader {
  path: string;
  options?: unknown;
}

/** The position of a package's loader, which may be installed under a versioned alias, or -1. */
export function indexOfLoader(loaders: ChainedLoader[], name: "sass-loader" | "ts-loader"): number {
  const inPath = new RegExp(String.raw`(?:^|[\\/])${name}(?:-v?\d[\w.]*)?(?:$|\?|[\\/](?!.*node_modules))`);
  return loaders.findLastIndex(({ path }) => inPath.test(path));
}

/** Whether one of the loaders that run after ours type-checks what it is given. */
export function isTypeChecked(language: Language, later: ChainedLoader[]): boolean {
  return (language === "ts" || language === "tsx") && indexOfLoader(later, "ts-loader") >= 0;
}

/** The load paths of a sass-loader that runs after ours. */
export function sassLoadPaths(later: ChainedLoader[], loaderContext: object): string[] {
  const given = (later[indexOfLoader(later, "sass-loader")]?.options as { sassOptions?: unknown })?.sassOptions;
  const sassOptions = (typeof given === "function" ? given(loaderContext) : given) as
    Record<string, string[]> | undefined;
  const paths = [sassOptions?.loadPaths, sassOptions?.includePaths, process.env.SASS_PATH?.split(delimiter)];
  return paths.flatMap((list) => list ?? []).map((path) => resolve(path));
}
