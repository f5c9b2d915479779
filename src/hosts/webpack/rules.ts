/* What a config's rules do to a file. Webpack itself is asked, with its defaults and its rule matching. */

import { dirname, join } from "node:path";
import type { Compiler, Configuration, WebpackOptionsNormalized } from "webpack";
import { requireTool } from "../../model/libraries";
import type { ExpandContext } from "../../model/source-file";
import { WEBPACK_TARGET, type Target } from "../../model/target";
import { getLoaderOptions, isOurLoader, type ChainedLoader } from "./chain";
import { isRspack } from "./bundler";
import { describeNextTool } from "./chain/next-tool";
import { readClosedFolders } from "./closed-folders";
import { findNearestManifest } from "../../model/files/manifest";
import type { ClosedFolder } from "../../model/glob";
import type { Host } from "../../model/host";
import { memoize } from "../../model/memo";
import { checkOptions, convertQueryValues } from "../../model/options";
import { createStandaloneHost } from "../../shared/create-host";
import { createDisk } from "../../shared/disk";
import { createResolve } from "../../shared/resolve/enhanced";
import type { ResolveSettings } from "../../shared/resolve/settings";

/** What a configuration does to one file. */
export interface FileConfig {
  /** Our loader's options, if a rule gives the file to it. */
  options?: object;
  /** The loaders that run after ours. */
  later?: ChainedLoader[];
  resolve?: ResolveSettings[];
  target?: Target;
  closedFolders?: ClosedFolder[];
}

export type RuleReader = (file: string) => FileConfig;
type Webpack = typeof import("webpack");

/** Webpack gets only the parts that we read, and those that their defaults go by. It would refuse others of Rspack's. */
export function withDefaults(configuration: Configuration, webpack: Webpack): WebpackOptionsNormalized {
  const { context, name, mode, target, experiments, entry, output, module, resolve, resolveLoader } = configuration;
  const parts = { context, name, mode, target, experiments, entry, output, module, resolve, resolveLoader };
  const { cache, plugins = [] } = configuration;
  const isWebpackCache = typeof cache === "object" && cache.type === "filesystem";
  const options = webpack.config.getNormalizedWebpackOptions({ ...parts, cache: isWebpackCache ? cache : false });
  options.context ??= process.cwd();
  webpack.config.applyWebpackOptionsDefaults(options);
  return { ...options, plugins, cache: isWebpackCache ? options.cache : cache } as WebpackOptionsNormalized;
}

/** No plugin runs, so nothing is built or written. */
export function readRules(configuration: Configuration, webpack: Webpack): RuleReader {
  const options = withDefaults(configuration, webpack);
  const context = options.context!;
  const { ruleSet } = new webpack.Compiler(context, options).createNormalModuleFactory();
  const closedFolders = readClosedFolders(options);
  const resolveLoader = createResolve(options.resolveLoader as ResolveSettings);
  const locate = memoize((loader: string) => {
    const found = resolveLoader(context, loader, () => undefined);
    return typeof found === "string" ? found : loader;
  });
  const getManifest = memoize((it: string) => findNearestManifest(it, { disk: createDisk(), depend: () => undefined }));

  function getFileConfig(file: string, issuer: string): FileConfig {
    const effects: { type: string; value?: unknown }[] = ruleSet.exec({
      resource: file,
      realResource: file,
      resourceQuery: "",
      resourceFragment: "",
      mimetype: "",
      dependency: "esm",
      descriptionData: getManifest(dirname(file)) as never,
      issuer,
      issuerLayer: "",
      compiler: options.name,
    });
    const valuesOf = <T>(...types: string[]): T[] =>
      types.flatMap((type) => effects.filter((effect) => effect.type === type).map(({ value }) => value as T));
    const chain = valuesOf<{ loader: string; options?: unknown }>("use-post", "use", "use-pre").map((use) => {
      const [path, query] = use.loader.split(/\?(.*)/s);
      return { path: locate(path), options: use.options ?? query };
    });
    const index = chain.findLastIndex(isOurLoader);
    return {
      options: index < 0 ? undefined : readOwnOptions(chain[index]),
      later: index < 0 ? chain : chain.slice(0, index),
      resolve: [options.resolve as ResolveSettings, ...valuesOf<ResolveSettings>("resolve")],
      target: { ...WEBPACK_TARGET, hasRequire: () => valuesOf("type").at(-1) !== "javascript/esm" },
      closedFolders,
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

/** The rules of a compiler. Rspack's are read by webpack, so there are none if that is missing or cannot read them. */
export function readRulesOf(compiler: Compiler): RuleReader {
  const { context, name, mode, module, resolve, resolveLoader } = compiler.options;
  try {
    const ownWebpack = isRspack(compiler) ? undefined : compiler.webpack;
    const webpack = ownWebpack || loadWebpack(join(compiler.context, "index.js"));
    return readRules({ context, name, mode, module: { rules: module.rules }, resolve, resolveLoader }, webpack);
  } catch {
    return () => ({ resolve: [resolve as ResolveSettings] });
  }
}

/**
 * The options that a config gives a file, or else `fallback`, and a host that answers as its build would. It is the one
 * way from a config to the pipeline where no loader runs: for the commands, the types, ts-loader's project and the entries.
 */
export function configureFile(
  file: string,
  { options: given, later = [], resolve, target, closedFolders }: FileConfig,
  fallback: object,
  parts: Partial<Pick<Host, "disk" | "depend" | "warn" | "closedFolders">>,
): ExpandContext {
  const options = checkOptions(given ?? fallback, parts.warn);
  const loader = { resourcePath: file, rootContext: process.cwd() };
  const nextTool: Host["nextTool"] = (kind) => describeNextTool(kind, later, loader);
  const host = createStandaloneHost({ closedFolders, ...parts, options, target, configuration: resolve, nextTool });
  return { options, host };
}

export function loadWebpack(configFile: string): Webpack {
  const webpack = requireTool<Webpack>("webpack", configFile, __filename);
  if (!webpack) throw new Error("its rules are read by webpack, also for Rspack. Run npm install --save-dev webpack.");
  return webpack;
}

function readOwnOptions(loader: ChainedLoader): object {
  return typeof loader.options === "string" ? convertQueryValues(getLoaderOptions(loader)) : getLoaderOptions(loader);
}
