import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import { parse } from "node:querystring";
import type { Configuration } from "webpack";
import type { ResolveSettings } from "../hosts/resolve/settings";
import type { ChainedLoader } from "../hosts/webpack/chain";
import { withTypes } from "../hosts/webpack/read-options";
import { nearestManifest } from "../pipeline/match/base/manifest";

/** What a configuration does to one file. */
export interface Treatment {
  /** Our loader's options, if a rule gives the file to it. */
  options?: object;
  /** The loaders that run after ours. */
  later: ChainedLoader[];
  resolve: ResolveSettings[];
  strictEsm: boolean;
  outputFolder: string;
}

interface Effect {
  type: string;
  value?: unknown;
}

/** Asks webpack itself, with its defaults and its rule matching. No plugin runs, so nothing is built or written. */
export function readRules(configuration: Configuration, configFile: string): (file: string) => Treatment {
  const load = createRequire(configFile);
  const webpack = load(
    load.resolve("webpack", { paths: [dirname(configFile), __dirname] }),
  ) as typeof import("webpack");
  const options = webpack.config.getNormalizedWebpackOptions({ ...configuration, plugins: [] });
  const context = (options.context ??= process.cwd());
  webpack.config.applyWebpackOptionsDefaults(options);
  const { ruleSet } = new webpack.Compiler(context, options).createNormalModuleFactory();

  return (file) => {
    const effects: Effect[] = ruleSet.exec({
      resource: file,
      realResource: file,
      resourceQuery: "",
      resourceFragment: "",
      mimetype: "",
      dependency: "esm",
      descriptionData: nearestManifest(dirname(file), () => undefined) as never,
      issuer: "",
      issuerLayer: "",
      compiler: options.name,
    });
    const valuesOf = <T>(...types: string[]): T[] =>
      types.flatMap((type) => effects.filter((effect) => effect.type === type).map(({ value }) => value as T));
    const chain = valuesOf<{ loader: string; options?: unknown }>("use-post", "use", "use-pre").map(chainedLoader);
    const index = chain.findLastIndex(({ path }) => isOurs(path, context));
    return {
      options: index < 0 ? undefined : ((chain[index].options as object | undefined) ?? {}),
      later: index < 0 ? chain : chain.slice(0, index),
      resolve: [options.resolve as ResolveSettings, ...valuesOf<ResolveSettings>("resolve")],
      strictEsm: valuesOf("type").at(-1) === "javascript/esm",
      outputFolder: options.output.path!,
    };
  };
}

function chainedLoader({ loader, options }: { loader: string; options?: unknown }): ChainedLoader {
  const [path, query] = loader.split(/\?(.*)/s);
  const given = options ?? query;
  if (typeof given !== "string") return { path, options: given };
  return { path, options: given.startsWith("{") ? JSON.parse(given) : withTypes(parse(given)) };
}

function isOurs(loader: string, context: string): boolean {
  if (/(?:^|[\\/])glob-import-loader(?:[\\/]dist[\\/]index\.js)?$/.test(loader)) return true;
  try {
    return require.resolve(resolve(context, loader)) === require.resolve("../index");
  } catch {
    return false;
  }
}
