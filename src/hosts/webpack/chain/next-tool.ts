import { delimiter, dirname, resolve } from "node:path";
import {
  PACKAGE_ONLY_TOOL,
  RELATIVE_ONLY_TOOL,
  RESOLVING_TOOL,
  type NextTool,
  type RequestKind,
} from "../../../model/host";
import type { Sass } from "../../sass/api";
import {
  callIfFunction,
  getLoaderOptions,
  indexOfLoader,
  isOlderThan,
  type ChainedLoader,
  type KnownLoader,
} from "./index";
import { describeTypeScript } from "../../../shared/resolve/typescript";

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
  projectReferences?: boolean;
  compiler?: string;
  configFile?: string;
  compilerOptions?: object;
}

/** How the expanded code's requests will be resolved: by one of the `later` loaders, or by the bundler itself. */
export function describeNextTool(
  kind: RequestKind,
  later: ChainedLoader[],
  loader: { resourcePath: string },
): NextTool {
  const find = (name: KnownLoader): ChainedLoader | undefined => later[indexOfLoader(later, name)];
  if (kind === "esm" || kind === "commonjs") return describeScriptTool(find("ts-loader"), loader.resourcePath);
  // postcss-loader may run postcss-import.
  if (kind === "css") return find("postcss-loader") ? PACKAGE_ONLY_TOOL : RESOLVING_TOOL;
  const compiler = find(kind === "less" ? "less-loader" : "sass-loader");
  if (kind === "less") return compiler ? describeLessLoader(getLoaderOptions(compiler), loader) : RELATIVE_ONLY_TOOL;
  return compiler
    ? describeSassLoader(compiler, loader)
    : { ...RELATIVE_ONLY_TOOL, loadPaths: toAbsolutePaths(readSassPath()) };
}

function describeScriptTool(tsLoader: ChainedLoader | undefined, file: string): NextTool {
  if (!tsLoader) return RESOLVING_TOOL;
  const { transpileOnly, happyPackMode, ...options } = getLoaderOptions<TsLoaderOptions>(tsLoader);
  if (transpileOnly || happyPackMode) return RESOLVING_TOOL;
  return describeTypeScript({ ...options, loadedFrom: tsLoader.path, folder: dirname(file) });
}

function describeSassLoader(sassLoader: ChainedLoader, loader: object): NextTool {
  const { api, webpackImporter, sassOptions } = getLoaderOptions<SassLoaderOptions>(sassLoader);
  const { loadPaths = [], includePaths = [] } = callIfFunction(sassOptions, loader) as Record<string, string[]>;
  const isLegacy = api ? api === "legacy" : isOlderThan(sassLoader, 16);
  // Before sass-loader 14.2, its webpack importer found nothing under the modern API.
  const asksNever = webpackImporter === false || (!isLegacy && isOlderThan(sassLoader, 14, 2));
  const resolverTurn = isLegacy ? "last" : "first";
  const workingFolder = isLegacy ? ["."] : [];
  return {
    loadPaths: toAbsolutePaths([workingFolder, loadPaths, includePaths, readSassPath()].flat()),
    asksResolver: asksNever ? "never" : resolverTurn,
  };
}

function describeLessLoader({ webpackImporter, lessOptions }: LessLoaderOptions, loader: object): NextTool {
  if (webpackImporter === "only") return { loadPaths: [], asksResolver: "first" };
  // Less tries the working folder after its `paths`.
  const loadPaths = toAbsolutePaths([callIfFunction(lessOptions, loader).paths ?? [], "."].flat());
  return { loadPaths, asksResolver: webpackImporter === false ? "never" : "last" };
}

function readSassPath(): string[] {
  return process.env.SASS_PATH?.split(delimiter) ?? [];
}

function toAbsolutePaths(paths: string[]): string[] {
  return paths.map((path) => resolve(path));
}
