import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { Configuration } from "webpack";
import { getLoaderOptions, isOurLoader, type ChainedLoader } from "../hosts/webpack/chain";
import { readOutputConfig } from "../hosts/webpack/output/config";
import { convertQueryValues } from "../hosts/webpack/read-options";
import { findNearestManifest } from "../model/files/manifest";
import type { BuildOutput } from "../model/output";
import { createDisk } from "../shared/disk";
import { createResolve } from "../shared/resolve/enhanced";
import type { ResolveSettings } from "../shared/resolve/settings";

/** What a configuration does to one file. */
export interface FileConfig {
  /** Our loader's options, if a rule gives the file to it. */
  options?: object;
  /** The loaders that run after ours. */
  later: ChainedLoader[];
  resolve: ResolveSettings[];
  strictEsm: boolean;
  output?: BuildOutput;
}

interface Effect {
  type: string;
  value?: unknown;
}

/** Asks webpack itself, with its defaults and its rule matching. No plugin runs, so nothing is built or written. */
export function readRules(configuration: Configuration, configFile: string): (file: string) => FileConfig {
  const webpack = loadWebpack(configFile);
  const options = webpack.config.getNormalizedWebpackOptions({ ...configuration, plugins: [] });
  const context = (options.context ??= process.cwd());
  webpack.config.applyWebpackOptionsDefaults(options);
  const { ruleSet } = new webpack.Compiler(context, options).createNormalModuleFactory();
  const output = readOutputConfig({ ...options, plugins: configuration.plugins as typeof options.plugins });
  const resolveLoader = createResolve(options.resolveLoader as ResolveSettings);
  const locate = (loader: string): string => {
    const found = resolveLoader(context, loader, () => undefined);
    return typeof found === "string" ? found : loader;
  };

  function getFileConfig(file: string, issuer: string): FileConfig {
    const effects: Effect[] = ruleSet.exec({
      resource: file,
      realResource: file,
      resourceQuery: "",
      resourceFragment: "",
      mimetype: "",
      dependency: "esm",
      descriptionData: findNearestManifest(dirname(file), { disk: createDisk(), depend: () => undefined }) as never,
      issuer,
      issuerLayer: "",
      compiler: options.name,
    });
    const valuesOf = <T>(...types: string[]): T[] =>
      types.flatMap((type) => effects.filter((effect) => effect.type === type).map(({ value }) => value as T));
    const chain = valuesOf<{ loader: string; options?: unknown }>("use-post", "use", "use-pre").map((it) =>
      toChainedLoader(it, locate),
    );
    const index = chain.findLastIndex(isOurLoader);
    return {
      options: index < 0 ? undefined : readOwnOptions(chain[index]),
      later: index < 0 ? chain : chain.slice(0, index),
      resolve: [options.resolve as ResolveSettings, ...valuesOf<ResolveSettings>("resolve")],
      strictEsm: valuesOf("type").at(-1) === "javascript/esm",
      output,
    };
  }

  // A rule may ask for an issuer, which only a build knows. So the file is tried as an entry, then as the import of a script.
  return (file) => {
    const issuers = ["", ...["index.js", "index.ts"].map((name) => join(dirname(file), name)), file];
    for (const issuer of issuers) {
      const fileConfig = getFileConfig(file, issuer);
      if (fileConfig.options) return fileConfig;
    }
    return getFileConfig(file, "");
  };
}

function loadWebpack(configFile: string): typeof import("webpack") {
  const load = createRequire(configFile);
  let path: string;
  try {
    path = load.resolve("webpack", { paths: [dirname(configFile), __dirname] });
  } catch {
    throw new Error("its rules are read by webpack, also for Rspack. Run npm install --save-dev webpack.");
  }
  return load(path);
}

function toChainedLoader(
  { loader, options }: { loader: string; options?: unknown },
  locate: (loader: string) => string,
): ChainedLoader {
  const [path, query] = loader.split(/\?(.*)/s);
  return { path: locate(path), options: options ?? query };
}

function readOwnOptions(loader: ChainedLoader): object {
  return typeof loader.options === "string" ? convertQueryValues(getLoaderOptions(loader)) : getLoaderOptions(loader);
}
