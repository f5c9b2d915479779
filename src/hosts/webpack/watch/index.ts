/*
 * Staying fresh while webpack or Rspack watches. The compilation depends on the folders that a search read, and its
 * module on the outcome alone. So an edit below a base wakes the watcher, but rebuilds no importer.
 */

import { sep } from "node:path";
import type { Compiler, LoaderContext } from "webpack";
import {
  listDependencies,
  type Host,
  type RequestKind,
  type Resolver,
  type Search,
  type SearchHost,
} from "../../../model/host";
import { memo } from "../../../model/memo";
import type { Options } from "../../../model/options";
import type { Task } from "../../../model/task";
import type { FileSystem } from "../../../shared/disk";
import { createResolve, type Resolve } from "../../../shared/resolve/enhanced";
import { mergeSettings, type ResolveSettings } from "../../../shared/resolve/settings";
import { keepSearch, type SearchHostFactory } from "../../../shared/watch";
import { getRootCompiler, isRspack } from "../bundler";
import { getOutputs } from "../output";
import { createBundlerResolver, getResolveConfig, type GetResolve, type ResolveConfig } from "../resolver";
import type { Watcher } from "./list";
import { canWatchWithRspack, watchWithRspack } from "./rspack";
import { canWatchWithWebpack, watchWithWebpack } from "./webpack";

const watchers = new WeakMap<Compiler, Watcher>();
const withoutCache = new WeakMap<object, object>();
const ownResolvers = new WeakMap<object, Resolve>();

/**
 * Runs a search and keeps it in the compiler's watch list. Where the bundler lacks the hooks for that, the module
 * depends on all that the search read.
 */
export function* watchSearch<T>(
  search: Search<T>,
  loader: LoaderContext<object>,
  options: Options,
  host: Host,
  fs?: FileSystem,
): Task<T> {
  const compiler = getRootCompiler(loader)!;
  const [canWatch, watch] = isRspack(compiler)
    ? [canWatchWithRspack, watchWithRspack]
    : [canWatchWithWebpack, watchWithWebpack];
  if (!canWatch(loader._compilation!) || !loader.getDependencies().includes(loader.resourcePath)) {
    return yield* search.run(host);
  }

  const watcher = memo(watchers, compiler, () => watch(compiler, fs));
  const rerun = watcher.findRerun?.(loader, search.name);
  const known = rerun?.takeOutcome(search, host.disk);
  const [outcome, kept] =
    rerun && known
      ? [known, rerun]
      : yield* keepSearch(
          search,
          host,
          createSearchHostFactory(compiler, getResolveConfig(loader, options, fs), watcher),
        );
  // The bundler trusts a package by its version and does not watch its files, so a base in node_modules is left to it.
  const isInPackage = (folder: string): unknown => host.disk.realPath(folder)?.includes(`${sep}node_modules${sep}`);
  if ([...kept.dependencies.folders].some(isInPackage)) {
    for (const [kind, path] of listDependencies(kept.dependencies)) host.depend(kind, path);
  } else {
    // The watch list finds a module by this file dependency, so no later loader may clear it.
    host.depend("files", loader.resourcePath);
    watcher.add(loader, search.name, kept);
  }
  return outcome;
}

/**
 * A kept search runs again after its loader has finished, so its hosts use the compiler's resolver and not the
 * loader's.
 */
function createSearchHostFactory(
  compiler: Compiler,
  resolveConfig: ResolveConfig,
  { list }: Watcher,
): SearchHostFactory {
  let runs = 0;
  return (disk, depend, dependOnPresence) => {
    // Between two builds, Rspack's resolver still answers from the files of the last.
    const resolveWith = isRspack(compiler) && runs++ > 0 ? resolveByConfig : resolveByCompiler;
    const getResolve = list.folderModules.wrap(
      // A resolver reads package.json and tsconfig.json. Of any other file, it only asks whether it is there.
      (report) =>
        resolveWith(compiler, resolveConfig, (kind, path) =>
          kind === "files" && !path.endsWith(".json") ? dependOnPresence(path) : report(kind, path),
        ),
      { disk, depend },
    );
    const resolvers = new Map<RequestKind, Resolver>();
    const resolver = (kind: RequestKind): Resolver =>
      memo(resolvers, kind, () => createBundlerResolver(resolveConfig, kind, { disk, depend }, getResolve));
    return { disk, depend, resolver, outputs: () => getOutputs(compiler) };
  };
}

function resolveByCompiler(
  { resolverFactory }: Compiler,
  { ofRule }: ResolveConfig,
  depend: SearchHost["depend"],
): GetResolve {
  const reports = {
    fileDependencies: { add: (path: string) => depend("files", path) },
    missingDependencies: { add: (path: string) => depend("missing", path) },
  };
  return (settings) => (context, request, done) => {
    // The resolver's cache is checked against a compilation, and between two there is none.
    const uncached = memo(withoutCache, settings, () => ({ ...settings, cache: false }));
    resolverFactory.get("normal", ofRule).withOptions(uncached).resolve({}, context, request, reports, done);
  };
}

function resolveByConfig(
  _compiler: Compiler,
  { configured, ofRule, fs }: ResolveConfig,
  depend: SearchHost["depend"],
): GetResolve {
  return (settings: ResolveSettings) => (context, request, done) => {
    const merged = (): Resolve =>
      createResolve(mergeSettings(settings.dependencyType, configured, ofRule, settings), fs);
    void Promise.resolve(memo(ownResolvers, settings, merged)(context, request, depend)).then((file) =>
      done(null, file),
    );
  };
}
