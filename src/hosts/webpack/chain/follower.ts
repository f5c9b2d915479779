import { delimiter, resolve } from "node:path";
import { NO_FOLLOWER, type Follower, type RequestKind } from "../../../model/host";
import type { Sass } from "../../sass/api";
import { indexOfLoader, isOlderThan, optionsOf, settled, type ChainedLoader } from "./index";

export interface SassLoaderOptions {
  implementation?: string | Sass;
  api?: string;
  webpackImporter?: boolean;
  sassOptions?: object | ((loader: object) => object);
}

export interface LessLoaderOptions {
  webpackImporter?: boolean | "only";
  additionalData?: string | ((source: string, loader: object) => unknown);
  lessOptions?: LessOptions | ((loader: object) => LessOptions);
}

interface LessOptions {
  paths?: string | string[];
  plugins?: object[];
}

/** Who gets what we emit: one of the `later` loaders, or webpack with its `externals`. */
export function followerOf(kind: RequestKind, later: ChainedLoader[], externals: unknown, loader: object): Follower {
  if (kind === "esm" || kind === "commonjs") {
    const hasExternals = [externals ?? []]
      .flat()
      .some((it) => typeof it !== "object" || it instanceof RegExp || Object.keys(it ?? {}).length > 0);
    return hasExternals ? { loadPaths: [], asksResolver: "first" } : NO_FOLLOWER;
  }
  const compiler =
    kind === "css" ? undefined : later[indexOfLoader(later, kind === "less" ? "less-loader" : "sass-loader")];
  if (kind === "less") return compiler ? lessFollower(optionsOf(compiler), loader) : NO_FOLLOWER;
  return compiler
    ? sassFollower(compiler, loader)
    : { ...NO_FOLLOWER, loadPaths: kind === "css" ? [] : absolute(sassPath()) };
}

function sassFollower(sassLoader: ChainedLoader, loader: object): Follower {
  const { api, webpackImporter, sassOptions } = optionsOf<SassLoaderOptions>(sassLoader);
  const { loadPaths = [], includePaths = [] } = settled(sassOptions, loader) as Record<string, string[]>;
  const isLegacy = api ? api === "legacy" : isOlderThan(sassLoader, 16);
  // Before 14.2, the importer of the modern API found nothing.
  const asksNever = webpackImporter === false || (!isLegacy && isOlderThan(sassLoader, 14, 2));
  return {
    loadPaths: absolute([isLegacy ? ["."] : [], loadPaths, includePaths, sassPath()].flat()),
    asksResolver: asksNever ? "never" : isLegacy ? "last" : "first",
  };
}

function lessFollower({ webpackImporter, lessOptions }: LessLoaderOptions, loader: object): Follower {
  if (webpackImporter === "only") return { loadPaths: [], asksResolver: "first" };
  // Less ends with the working folder.
  const loadPaths = absolute([settled(lessOptions, loader).paths ?? [], "."].flat());
  return { loadPaths, asksResolver: webpackImporter === false ? "never" : "last" };
}

function sassPath(): string[] {
  return process.env.SASS_PATH?.split(delimiter) ?? [];
}

function absolute(paths: string[]): string[] {
  return paths.map((path) => resolve(path));
}
