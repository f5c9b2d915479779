import { delimiter, dirname, resolve } from "node:path";
import { NO_FOLLOWER, PACKAGE_FOLLOWER, RESOLVER_FOLLOWER, type Follower, type RequestKind } from "../../../model/host";
import { createTypeScriptFollower } from "../../../shared/resolve/typescript";
import type { Sass } from "../../sass/api";
import { indexOfLoader, isOlderThan, optionsOf, settled, type ChainedLoader, type Known } from "./index";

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

export interface TsLoaderOptions {
  transpileOnly?: boolean;
  happyPackMode?: boolean;
  compiler?: string;
  configFile?: string;
  compilerOptions?: object;
}

/** Who gets what we emit: one of the `later` loaders, or the bundler itself. */
export function followerOf(kind: RequestKind, later: ChainedLoader[], loader: { resourcePath: string }): Follower {
  const find = (name: Known): ChainedLoader | undefined => later[indexOfLoader(later, name)];
  if (kind === "esm" || kind === "commonjs") return scriptFollower(find("ts-loader"), loader.resourcePath);
  // postcss-loader may run postcss-import.
  if (kind === "css") return find("postcss-loader") ? PACKAGE_FOLLOWER : RESOLVER_FOLLOWER;
  const compiler = find(kind === "less" ? "less-loader" : "sass-loader");
  if (kind === "less") return compiler ? lessFollower(optionsOf(compiler), loader) : NO_FOLLOWER;
  return compiler ? sassFollower(compiler, loader) : { ...NO_FOLLOWER, loadPaths: absolute(sassPath()) };
}

function scriptFollower(tsLoader: ChainedLoader | undefined, file: string): Follower {
  const { transpileOnly, happyPackMode, ...options } = optionsOf<TsLoaderOptions>(tsLoader ?? { path: "" });
  if (!tsLoader || transpileOnly || happyPackMode) return RESOLVER_FOLLOWER;
  return createTypeScriptFollower({ ...options, loadedFrom: tsLoader.path, folder: dirname(file) });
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
