/* The other loaders that a file goes through: which they are, and how to read and change their options. */

import { dirname, isAbsolute } from "node:path";
import { parse } from "node:querystring";
import { findNearestManifest, type Manifest } from "../../../model/files/manifest";
import { climb } from "../../../model/files/paths";
import type { Language } from "../../../model/language";
import { createBoundedStore, memoize } from "../../../model/memo";
import type { SourceFile } from "../../../model/source-file";
import { createDisk } from "../../../shared/disk";
import { isInWorker, type Loader } from "../bundler";

export interface ChainedLoader {
  path: string;
  options?: unknown;
}

export type KnownLoader =
  | "glob-import-loader"
  | "sass-loader"
  | "less-loader"
  | "css-loader"
  | "postcss-loader"
  | "ts-loader"
  | "@tailwindcss/webpack"
  | (typeof TEXT_LOADERS)[number];

const TEXT_LOADERS = ["raw-loader", "file-loader", "url-loader"] as const;

/** The package.json of the loader at a path. Its `name` holds also where the package is installed under an alias. */
export const getLoaderPackage = memoize(
  (path: string) => (isAbsolute(path) ? findNamedManifest(dirname(path)) : undefined),
  createBoundedStore(),
);

/** What a loader may be known by: its package's name, and the last three names of its path below `node_modules`. */
const getLoaderNames = memoize((path: string) => {
  const ownFolders = path.split("node_modules").at(-1)!.split(/[\\/]/);
  return [getLoaderPackage(path)?.name, ...ownFolders.slice(-3)];
}, createBoundedStore());

/** Skips a package.json with no name, such as one in `dist` that only says `"type": "commonjs"`. */
function findNamedManifest(start: string): Manifest | undefined {
  const reader = { disk: createDisk(), depend: () => undefined };
  for (const folder of climb(start)) {
    const manifest = findNearestManifest(folder, reader);
    if (!manifest || manifest.name) return manifest;
  }
  return undefined;
}

/** Whether a loader is the named one. The folder counts too, for a copy such as `next/dist/compiled/sass-loader`. */
export function isLoaderOf(name: KnownLoader, loader: ChainedLoader): boolean {
  return getLoaderNames(loader.path).includes(name);
}

/** The name alone is not enough: a loader of the user's own may lie in a folder or a package called glob-import-loader. */
export function isOurLoader(loader: ChainedLoader): boolean {
  return /(?:glob-import-loader|dist[\\/]index\.m?js)$/.test(loader.path) && isLoaderOf("glob-import-loader", loader);
}

/** The loaders that run after ours. */
export const getLaterLoaders = ({ loaders, loaderIndex }: Loader): ChainedLoader[] => loaders.slice(0, loaderIndex);

/** The position of a package's loader, or -1. */
export function indexOfLoader(loaders: ChainedLoader[], name: KnownLoader): number {
  return loaders.findLastIndex((loader) => isLoaderOf(name, loader));
}

/** Whether a loader throws the file away, as ignore-loader and null-loader do with stylesheets in a server build. */
export function discardsFile({ path }: ChainedLoader): boolean {
  return /[\\/](?:ignore|null)-loader\b/.test(path);
}

/** Whether the file is imported as text or as an asset, and no later loader compiles it. */
export function isTakenAsText(loader: Loader): boolean {
  // A chain runs from its end.
  const inRunningOrder = getLaterLoaders(loader).toReversed();
  const next = inRunningOrder.find((it) => !isOurLoader(it));
  if (next) return TEXT_LOADERS.some((name) => isLoaderOf(name, next));
  // A worker has no real module to ask.
  if (isInWorker(loader)) return false;
  return Boolean(loader._module?.type?.startsWith("asset"));
}

/** Whether a loader's package is older than a version. One that is bundled without its version is not. */
export function isOlderThan(loader: ChainedLoader, major: number, minor = 0): boolean {
  const [ownMajor, ownMinor] = getLoaderPackage(loader.path)?.version?.split(".").map(Number) ?? [Infinity];
  return ownMajor < major || (ownMajor === major && ownMinor < minor);
}

export function getLoaderOptions<T extends object>({ options }: ChainedLoader): Partial<T> {
  if (typeof options !== "string") return options ?? {};
  return options.startsWith("{") ? JSON.parse(options) : ({ ...parse(options) } as Partial<T>);
}

/** `sassOptions` and `lessOptions` may be functions. */
export function callIfFunction<T>(given: T | ((loader: object) => T) | undefined, loader: object): Partial<T> {
  return (typeof given === "function" ? (given as (loader: object) => T)(loader) : given) ?? {};
}

/**
 * What the later loaders mean for a file: whether its types are checked, and whether Sass or Less compiles a `.css`
 * file.
 */
export function describeCompilation(
  language: Language,
  later: ChainedLoader[],
): Pick<SourceFile, "typeChecked" | "compiledAs"> {
  const isTypeScript = language === "ts" || language === "tsx";
  if (language !== "css") return { typeChecked: isTypeScript && indexOfLoader(later, "ts-loader") >= 0 };
  const compiler = later.findLast((it) => isLoaderOf("sass-loader", it) || isLoaderOf("less-loader", it));
  if (!compiler) return {};
  return { compiledAs: isLoaderOf("sass-loader", compiler) ? "scss" : "less" };
}

/** Gives one loader other options for this module. Loaders read them through `getOptions()`, or older ones from `query`. */
export function changeOptions<T extends object>(loader: Loader, index: number, change: (own: Partial<T>) => T): void {
  const { getOptions } = loader;
  const chained = loader.loaders[index] as ChainedLoader;
  const changed = change(getLoaderOptions<T>(chained));
  chained.options = changed;
  loader.getOptions = function (this: Loader, ...args: unknown[]): object {
    // The call checks the user's own options against the loader's schema.
    const own = Reflect.apply(getOptions, this, args) as object;
    return loader.loaderIndex === index ? changed : own;
  };
}
