import { resolve } from "node:path";
import type { WebpackOptionsNormalized } from "webpack";
import { findRealPlace, isWithin } from "../../../../model/files/paths";
import { createDisk } from "../../../../shared/disk";
import { toTemplates, type OutputConfig } from "../../../../shared/output";
import { listCaches } from "../../bundler";

/** Any part of a config that may name files. */
type Naming = { filename?: unknown; chunkFilename?: unknown } | undefined;
/** mini-css-extract-plugin, html-webpack-plugin and Rspack's built-in plugins keep their options in these properties. */
type Plugin = { options?: Naming; userOptions?: Naming; _args?: Naming[] } | undefined;
type Rule = { generator?: Naming; rules?: Rule[]; oneOf?: Rule[] } | undefined;

/** What a config, with webpack's defaults applied, tells of a build's output. */
export function readOutputConfig(options: WebpackOptionsNormalized, entry = options.entry): OutputConfig {
  const { output, module, optimization, context = process.cwd() } = options;
  const disk = createDisk();
  const real = (path: string): string => findRealPlace(resolve(context, path), disk);
  const root = real(context);
  // What a function gives is unknown until the build has run.
  const entries = Object.entries(typeof entry === "function" ? {} : entry);
  const files = entries.map(([name, it]) => [name, (it.import ?? []).map((file) => resolve(root, file))] as const);
  const sources = [root, ...files.flatMap(([, all]) => all)];
  const plugins = (options.plugins ?? []) as Plugin[];
  const split = optimization.splitChunks || {};
  const ofChunks = [output, ...entries.map(([, it]) => it), split, ...Object.values(split.cacheGroups ?? {})];
  const namers = [...ofChunks, ...plugins.flatMap((it) => [it?.options, it?.userOptions, it?._args?.[0]])] as Naming[];
  const generators = [...Object.values(module.generator ?? {}), ...listGenerators(module.rules as Rule[])];
  const ofOutput = Object.entries(output).flatMap(([name, value]) => (name.endsWith("Filename") ? value : []));
  return {
    context: root,
    folder: real(output.path!),
    cacheFolders: listCaches(options)
      .flatMap((it) => [it.cacheDirectory, it.cacheLocation, it.storage?.directory, it.storage?.location])
      .flatMap((folder) => (folder ? real(folder) : []))
      .filter((folder) => !sources.some((path) => isWithin(folder, path))),
    entries: Object.fromEntries(files),
    chunkTemplates: toTemplates(namers.flatMap((it) => [it?.filename, it?.chunkFilename])),
    assetTemplates: toTemplates([...ofOutput, ...generators.map((it) => (it as Naming)?.filename)]),
    hashLength: output.hashDigestLength ?? 20,
    isHashHex: (output.hashDigest ?? "hex") === "hex",
    isCleaned: output.clean === true,
    copiesFiles: plugins.some((it) => /copy/i.test(it?.constructor?.name ?? "")),
  };
}

function listGenerators(rules: Rule[] = []): Naming[] {
  return rules.flatMap((rule) => [rule?.generator, ...listGenerators(rule?.rules), ...listGenerators(rule?.oneOf)]);
}
