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
  const files = Object.entries(entries).map(
    ([name, it]) => [name, (it.import ?? []).map((file) => resolve(root, file))] as const,
  );
  const sources = [root, ...files.flatMap(([, all]) => all)];
  return {
    context: root,
    folder: real(output.path!),
    cacheFolders: getDistinctStrings(
      caches.flatMap((it) => [it?.cacheDirectory, it?.cacheLocation, it?.storage?.directory, it?.storage?.location]),
    )
      .map(real)
      .filter((folder) => !sources.some((path) => isWithin(folder, path))),
    entries: Object.fromEntries(files),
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
  const { splitChunks } = options.optimization;
  const groups = splitChunks ? [splitChunks, ...Object.values(splitChunks.cacheGroups ?? {})] : [];
  return [
    options.output.filename,
    options.output.chunkFilename,
    ...[...entries, ...groups].map((it) => (it as Settings | undefined)?.filename),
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

function findGeneratorFilenames(rules: unknown[] = []): unknown[] {
  return rules.flatMap((rule) => {
    const { generator, rules, oneOf } = (rule || {}) as { generator?: Settings; rules?: unknown[]; oneOf?: unknown[] };
    return [generator?.filename, ...findGeneratorFilenames(rules), ...findGeneratorFilenames(oneOf)];
  });
}
