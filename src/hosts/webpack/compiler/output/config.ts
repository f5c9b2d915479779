import { resolve } from "node:path";
import type { WebpackOptionsNormalized } from "webpack";
import { findRealPlace, isWithin } from "../../../../model/files/paths";
import { findReach, type BuildOutput } from "../../../../model/output";
import { createNamePatterns } from "../../../../model/output/templates";
import { createDisk } from "../../../../shared/disk";

type Settings = Record<string, unknown>;

interface CacheOptions {
  cacheDirectory?: string;
  cacheLocation?: string;
  storage?: { directory?: string; location?: string };
}

/** What a config, with webpack's defaults applied, tells of a build's output. */
export function readOutputConfig(options: WebpackOptionsNormalized, entry = options.entry): BuildOutput {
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
  const names = createNamePatterns({
    chunkTemplates: getDistinctStrings(chunkTemplates),
    assetTemplates: getDistinctStrings(assetTemplates),
    chunkNames: getDistinctStrings([
      ...Object.entries(entries).flatMap(([name, { runtime }]) => [name, runtime, getRuntimeChunkName(name, options)]),
      ...getCacheGroups(options).map(({ name }) => name),
    ]),
    hasUnknownNames: chunkTemplates.some((it) => typeof it === "function"),
    hashDigest: output.hashDigest ?? "hex",
    hashLength: output.hashDigestLength ?? 20,
  });
  const disk = createDisk();
  const real = (path: string): string => findRealPlace(resolve(context, path), disk);
  const root = real(context);
  const sources = [root, ...Object.values(entries).flatMap((it) => (it.import ?? []).map((it) => resolve(root, it)))];
  const folder = real(output.path!);
  // A template such as `../js/[name].js` leaves the folder.
  const [wayOut = ""] = getDistinctStrings([...chunkTemplates, ...assetTemplates])
    .map((it) => /^(?:\.\.\/)*/.exec(it)![0])
    .sort()
    .reverse();
  return {
    isOwn: true,
    folder,
    reach: findReach(resolve(folder, wayOut)),
    cacheFolders: getDistinctStrings(
      caches.flatMap((it) => [it?.cacheDirectory, it?.cacheLocation, it?.storage?.directory, it?.storage?.location]),
    )
      .map(real)
      .filter((folder) => !sources.some((path) => isWithin(folder, path))),
    sources,
    names,
    isCleaned: output.clean === true,
    copiesFiles: getPlugins(options).some(({ constructor }) => /copy/i.test(constructor?.name)),
  };
}

/** Every setting that names a chunk's script or stylesheet. */
export function getChunkTemplates(options: WebpackOptionsNormalized, entries: { filename?: unknown }[]): unknown[] {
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
