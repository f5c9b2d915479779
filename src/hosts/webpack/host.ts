import type { Compiler, LoaderContext } from "webpack";
import { globError } from "../../model/errors";
import type { Host, RequestKind, Resolver } from "../../model/host";
import { memo, once } from "../../model/memo";
import type { Options } from "../../model/options";
import { sassLoadPaths, type ChainedLoader } from "./chain";
import { ownOutputOf } from "./own-output";
import { resolution } from "./parts";

/** `later` are the loaders that run after ours. */
export function createLoaderHost(loader: LoaderContext<object>, options: Options, later: ChainedLoader[]): Host {
  // In a worker of thread-loader the compiler is a plain record, without hooks.
  const compiler = loader._compiler?.hooks ? (loader._compiler.root ?? loader._compiler) : undefined;
  const output = compiler && ownOutputOf(compiler);
  const resolvers = new Map<RequestKind, Resolver>();

  const host: Host = {
    compilation: (compiler && loader._compilation) ?? {},
    output,
    resolver: (kind) => memo(resolvers, kind, () => resolution().bundlerResolver(loader, options, kind, host)),
    loadPaths: once(() => sassLoadPaths(later, loader)),
    warn: (message) => loader.emitWarning(globError(message)),
    depend(kind, path) {
      if (kind === "files") loader.addDependency(path);
      else if (kind === "missing") loader.addMissingDependency(path);
      else if (!compiler || !isOneOff(compiler)) {
        loader.addContextDependency(path);
        output?.keepOutOfWatch(path, loader.resourcePath);
      }
    },
  };
  return host;
}

/** With no watcher and no cache, nobody reads the snapshot of a folder, which costs more than the expansion. */
function isOneOff({ watchMode, options }: Compiler): boolean {
  return watchMode === false && options.cache === false && !(options.experiments as { cache?: unknown }).cache;
}
