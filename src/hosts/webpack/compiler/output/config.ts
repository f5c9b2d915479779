import { resolve } from "node:path";
import type { WebpackOptionsNormalized } from "webpack";
import { findRealPlace, isWithin } from "../../../../model/files/paths";
import { createDisk } from "../../../../shared/disk";
import type { OutputConfig } from "../../../../shared/output";

type Settings = Record<string, unknown>;

interface CacheOptions {
  cacheDirectory?: string;
  cacheLocation?: string;
  storage?: { directory?: string; location?: string };
}

/** What a config, with webpack's defaults applied, tells of a build's output. */
export function readOutputConfig(options: WebpackOptionsNormalized, entry = options.entry): OutputConfig {
  const { output, context = process.cwd() } = options;
  // What a function gives is unknown until the build has run.
  const entries = typeof entry === "function" ? {} : entry;
  // Rspack 1 keeps its cache among the experiments.
  const caches = [options.cache, (options.experiments as Settings).cache] as (CacheOptions | undefined)[];
  const chunkTemplates = getChunkTemplates(options, Object.values(entries));
  const assetTemplates = [
    ...Object.entries(output).flatMap(([name, value]) => (name.endsWith("Filename") ? [value] : [])),
    ...Object.values(options.module.generator ?? {}).map((it) => (it as Settings | undefined)?.filename),
    ...findGeneratorFilenames(options.module.rules),
  ];
  const disk = createDisk();
  const real = (path: string): string => findRealPlace(resolve(context, path), disk);
  const root = real(context);
  const otherChunks = [
    ...Object.entries(entries).flatMap(([name, { runtime }]) => [runtime, getRuntimeChunkName(name, options)]),
    ...getCacheGroups(options).map(({ name }) => name),
  ];
  const chunks: OutputConfig["chunks"] = [
    ...getDistinctStrings(otherChunks).map((name): [string, string[]] => [name, []]),
    ...Object.entries(entries).map(([name, it]): [string, string[]] => [
      name,
      (it.import ?? []).map((file) => resolve(root, file)),
    ]),
  ];
  const sources = [root, ...chunks.flatMap(([, files]) => files)];
  return {
    context: root,
    folder: real(output.path!),
    cacheFolders: getDistinctStrings(
      caches.flatMap((it) => [it?.cacheDirectory, it?.cacheLocation, it?.storage?.directory, it?.storage?.location]),
    )
      .map(real)
      .filter((folder) => !sources.some((path) => isWithin(folder, path))),
    chunks,
    chunkTemplates: getDistinctStrings(chunkTemplates),
    assetTemplates: getDistinctStrings(assetTemplates),
    hasUnknownNames: chunkTemplates.some((it) => typeof it === "function"),
    hashLength: output.hashDigestLength ?? 20,
    isHashHex: (output.hashDigest ?? "hex") === "hex",
    isCleaned: output.clean === true,
    copiesFiles: getPlugins(options).some(({ constructor }) => /copy/i.test(constructor?.name)),
  };
}

/** Every setting that names a chunk's script or stylesheet. */
function getChunkTemplates(options: WebpackOptionsNormalized, entries: { filename?: unknown }[]): unknown[] {
  return [
    options.output.filename,
    options.output.chunkFilename,
    ...[...entries, ...getCacheGroups(options)].map(({ filename }) => filename),
    ...getPlugins(options)
      .flatMap(getPluginOptions)
      .flatMap(({ filename, chunkFilename }) => [filename, chunkFilename]),
  ];
}

function getPlugins({ plugins = [] }: WebpackOptionsNormalized): object[] {
  return plugins.filter((it) => typeof it === "object" && it !== null) as object[];
}

function getDistinctStrings(values: unknown[]): string[] {
  return [...new Set(values)].filter((it) => typeof it === "string");
}

/**
 * mini-css-extract-plugin, html-webpack-plugin and Rspack's built-in plugins keep their options in these properties.
 */
function getPluginOptions(plugin: object): Settings[] {
  const { options, userOptions, _args } = plugin as { options?: Settings; userOptions?: Settings; _args?: Settings[] };
  return [options, userOptions, _args?.[0]].filter((it) => typeof it === "object" && it !== null);
}

function getCacheGroups({ optimization: { splitChunks } }: WebpackOptionsNormalized): Settings[] {
  const groups = splitChunks ? [splitChunks, ...Object.values(splitChunks.cacheGroups ?? {})] : [];
  return groups.filter((it) => typeof it === "object") as Settings[];
}

function getRuntimeChunkName(entry: string, { optimization: { runtimeChunk } }: WebpackOptionsNormalized): unknown {
  const name: unknown = runtimeChunk && runtimeChunk.name;
  return typeof name === "function" ? name({ name: entry }) : name;
}

function findGeneratorFilenames(rules: unknown[] = []): unknown[] {
  return rules.flatMap((rule) => {
    const { generator, rules, oneOf } = (rule || {}) as { generator?: Settings; rules?: unknown[]; oneOf?: unknown[] };
    return [generator?.filename, ...findGeneratorFilenames(rules), ...findGeneratorFilenames(oneOf)];
  });
}
