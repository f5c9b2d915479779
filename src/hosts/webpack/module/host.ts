import { globError } from "../../../model/errors";
import type { Host } from "../../../model/host";
import { memoize, once } from "../../../model/memo";
import type { Options } from "../../../model/options";
import { WEBPACK_TARGET, type Target } from "../../../model/target";
import { createDisk } from "../../../shared/disk";
import { getCompilations, getRootCompiler, isInWorker, isTurbopack, type Loader } from "../bundler";
import { getLaterLoaders } from "../chain";
import { describeNextTool } from "../chain/next-tool";
import { createModuleDependencies } from "./dependencies";
import { getUncachedFileSystem } from "../file-system";
import { createBundlerResolver, getResolveConfig } from "../resolver";
import { runModuleSearch } from "./search";
import { getState } from "../compiler/state";
import { createTurbopackHost } from "./turbopack";
import { createWorkerSearch } from "./worker";

export function createLoaderHost(loader: Loader, options: Options): Host {
  const compiler = getRootCompiler(loader);
  const later = getLaterLoaders(loader);
  const dependencies = createModuleDependencies(loader, compiler);
  const common: Pick<Host, "target" | "nextTool" | "warn" | "depend"> = {
    target: describeTarget(loader),
    nextTool: memoize((kind) => describeNextTool(kind, later, loader)),
    warn: (message) => loader.emitWarning(globError(message)),
    depend: dependencies.depend,
  };
  if (isTurbopack(loader)) return createTurbopackHost(loader, options, common);

  const state = compiler && getState(compiler);
  const resolveConfig = once(() => getResolveConfig(loader, options, getUncachedFileSystem(loader.fs)));
  const host: Host = {
    disk: state ? state.getDiskOf(getCompilations(loader).at(-1)!) : createDisk(getUncachedFileSystem(loader.fs)),
    resolver: memoize((kind) => createBundlerResolver(resolveConfig(), kind, host, loader.getResolve)),
    ...common,
  };
  if (state) {
    host.closedFolders = state.output.closedFolders;
    host.runSearch = (search) => runModuleSearch(search, { loader, state, host, dependencies, resolveConfig });
  } else if (isInWorker(loader) && loader.loadModule !== undefined) {
    host.runSearch = createWorkerSearch(loader, options, host, ({ resolve }) => {
      resolveConfig().configured = resolve;
    });
  }
  return host;
}

function describeTarget(loader: Loader): Target {
  return {
    ...WEBPACK_TARGET,
    // A worker has to ask the main thread for the module's type, so that is read only when it matters.
    hasRequire(file) {
      const type = loader._module?.type;
      return type ? type !== "javascript/esm" : WEBPACK_TARGET.hasRequire(file);
    },
  };
}
