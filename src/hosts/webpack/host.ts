import type { Compiler, LoaderContext } from "webpack";
import { globError } from "../../model/errors";
import type { Disk, Follower, Host, RequestKind, Resolver } from "../../model/host";
import { memo } from "../../model/memo";
import type { Options } from "../../model/options";
import { createDisk, type FileSystem } from "../../pipeline/match/tree/disk";
import { compilationsOf, compilerOf, isTurbopack } from "./bundler";
import type { ChainedLoader } from "./chain";
import { followerOf } from "./chain/follower";
import { resolution, turbopack, watchIgnore, watchList } from "./parts";
import { outputOf } from "./watch/output";

const disks = new WeakMap<object, Disk>();

/** `later` are the loaders that run after ours. */
export function createLoaderHost(loader: LoaderContext<object>, options: Options, later: ChainedLoader[]): Host {
  const followers = new Map<RequestKind, Follower>();
  const common: Pick<Host, "follower" | "warn" | "depend"> = {
    follower: (kind) =>
      memo(followers, kind, () => followerOf(kind, later, loader._compiler?.options?.externals, loader)),
    warn: (message) => loader.emitWarning(globError(message)),
    depend(kind, path) {
      if (kind === "files") loader.addDependency(path);
      else if (kind === "missing") loader.addMissingDependency(path);
      else if (!compiler || !isOneOff(compiler)) {
        loader.addContextDependency(path);
        if (compiler?.watchMode) watchIgnore().keepOutputOutOfWatch(compiler, path);
      }
    },
  };
  const compiler = compilerOf(loader);
  if (isTurbopack(loader)) return turbopack().createTurbopackHost(loader, options, common);

  const fs = fileSystemOf(loader.fs);
  const resolvers = new Map<RequestKind, Resolver>();
  const host: Host = {
    ...common,
    disk: memo(disks, compilationsOf(loader).at(-1) ?? {}, () => createDisk(fs)),
    output: compiler && outputOf(compiler),
    resolver: (kind) =>
      memo(resolvers, kind, () =>
        resolution().bundlerResolver(resolution().viewOf(loader, options, fs), kind, host, loader.getResolve),
      ),
  };
  if (compiler?.watchMode) host.watch = (search) => watchList().watchSearch(search, loader, options, host, fs);
  return host;
}

/** The bundler's file system without its cache, which outlives a compilation, or the real one if it offers too little. */
function fileSystemOf(given: object | undefined): FileSystem | undefined {
  const fs = ((given as { fileSystem?: object } | undefined)?.fileSystem ?? given) as Partial<FileSystem> | undefined;
  return fs?.readdirSync && fs.statSync && fs.readFileSync ? (fs as FileSystem) : undefined;
}

/** With no watcher and no cache, nobody reads the snapshot of a folder, which costs more than the expansion. */
function isOneOff({ watchMode, options }: Compiler): boolean {
  return watchMode === false && options.cache === false && !(options.experiments as { cache?: unknown }).cache;
}
