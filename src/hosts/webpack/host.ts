import type { Compiler, LoaderContext } from "webpack";
import { globError } from "../../model/errors";
import {
  createDependencies,
  listDependencies,
  type Disk,
  type Host,
  type NextTool,
  type RequestKind,
  type Resolver,
  type Search,
} from "../../model/host";
import { memo, once } from "../../model/memo";
import type { Options } from "../../model/options";
import { after, type Task } from "../../model/task";
import { createDisk, type FileSystem } from "../../shared/disk";
import { getCompilations, getRootCompiler, isInWorker, isTurbopack } from "./bundler";
import type { ChainedLoader } from "./chain";
import { describeNextTool } from "./chain/next-tool";
import { checkLoaderOutput, getOutputs, needsOutputCheck } from "./output";
import { waitForSiblings } from "./output/siblings";
import { createBundlerResolver, getResolveConfig } from "./resolver";
import { createTurbopackHost } from "./turbopack";
import { watchSearch } from "./watch";
import { createWorkerHost } from "./worker";
import { takeFreshDisk } from "./watch/fresh-disk";

const disks = new WeakMap<object, Disk>();

/** `later` are the loaders that run after ours. */
export function createLoaderHost(loader: LoaderContext<object>, options: Options, later: ChainedLoader[]): Host {
  const compiler = getRootCompiler(loader);
  const nextTools = new Map<RequestKind, NextTool>();
  const common: Pick<Host, "nextTool" | "warn" | "depend"> = {
    nextTool: (kind) => memo(nextTools, kind, () => describeNextTool(kind, later, loader)),
    warn: (message) => loader.emitWarning(globError(message)),
    depend: createLastingDepend(loader, compiler),
  };
  if (isTurbopack(loader)) return createTurbopackHost(loader, options, common);

  const fs = getUncachedFileSystem(loader.fs);
  const resolveConfig = once(() => getResolveConfig(loader, options, fs));
  const resolvers = new Map<RequestKind, Resolver>();
  const host: Host = {
    disk: memo(disks, getCompilations(loader).at(-1) ?? {}, () => takeFreshDisk(compiler) ?? createDisk(fs)),
    resolver: (kind) =>
      memo(resolvers, kind, () => createBundlerResolver(resolveConfig(), kind, host, loader.getResolve)),
    ...common,
  };
  if (compiler) {
    const outputs = (host.outputs = once(() => getOutputs(compiler)));
    host.checkOutput = (glob, createCheck) => {
      if (needsOutputCheck(glob, compiler, outputs())) checkLoaderOutput(loader, compiler, createCheck());
    };
    const start = <T>(search: Search<T>): Task<T> =>
      compiler.watchMode ? watchSearch(search, loader, options, host, fs) : search.run(host);
    host.runSearch = (search) => {
      const siblings = waitForSiblings(compiler, () => getOutputs(compiler).length);
      return siblings ? after(siblings, () => start(search)) : start(search);
    };
  } else if (isInWorker(loader) && loader.loadModule !== undefined) {
    Object.assign(
      host,
      createWorkerHost(loader, options, host, ({ resolve }) => (resolveConfig().configured = resolve)),
    );
  }
  return host;
}

/** Adds dependencies to the module, and again after a later loader has cleared them, as ts-loader does. */
function createLastingDepend(loader: LoaderContext<object>, compiler: Compiler | undefined): Host["depend"] {
  const add: Host["depend"] = (kind, path) => {
    if (kind === "files") loader.addDependency(path);
    else if (kind === "missing") loader.addMissingDependency(path);
    else if (!compiler || !isOneOff(compiler)) loader.addContextDependency(path);
  };
  const getDependencies = once(() => {
    const dependencies = createDependencies();
    const { clearDependencies } = loader;
    loader.clearDependencies = () => {
      clearDependencies.call(loader);
      for (const [kind, path] of listDependencies(dependencies)) add(kind, path);
    };
    return dependencies;
  });
  return (kind, path) => {
    getDependencies()[kind].add(path);
    add(kind, path);
  };
}

/**
 * The bundler's input file system without its cache, whose listings outlive a compilation. Gives nothing, which means
 * the real disk, if it lacks the synchronous methods.
 */
function getUncachedFileSystem(given: object | undefined): FileSystem | undefined {
  const fs = ((given as { fileSystem?: object } | undefined)?.fileSystem ?? given) as Partial<FileSystem> | undefined;
  return fs?.readdirSync && fs.statSync && fs.readFileSync ? (fs as FileSystem) : undefined;
}

/**
 * Whether a build neither watches nor caches. Webpack would then snapshot every file below a context dependency for
 * nobody, which costs more than the expansion.
 */
function isOneOff({ watchMode, options }: Compiler): boolean {
  return watchMode === false && options.cache === false && !(options.experiments as { cache?: unknown }).cache;
}
