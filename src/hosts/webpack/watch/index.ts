/*
 * Staying fresh while webpack watches. A module depends on the outcome of its searches, as it does on the values of
 * DefinePlugin, and the compilation on their folders. So an edit below a base wakes the watcher, but rebuilds no importer.
 * This fails safe: a module whose value is not set, as in a new process, is built again.
 */

import { sep } from "node:path";
import type { Compiler, LoaderContext } from "webpack";
import { listDependencies, type Host, type RequestKind, type Resolver, type Search } from "../../../model/host";
import { memo } from "../../../model/memo";
import type { Options } from "../../../model/options";
import type { Task } from "../../../model/task";
import type { FileSystem } from "../../../pipeline/match/tree/disk";
import { keepSearch, type ReaderFactory } from "../../watch";
import { compilerOf, isRspack } from "../bundler";
import { bundlerResolver, viewOf, type GetResolve, type View } from "../resolver";
import { keepOutputOutOfWatch } from "./ignore";
import { createWatchList, type WatchList } from "./list";
import { outputOf } from "./output";

const lists = new WeakMap<Compiler, WatchList>();
const withoutCache = new WeakMap<object, object>();

export function* watchSearch<T>(
  search: Search<T>,
  loader: LoaderContext<object>,
  options: Options,
  host: Host,
  fs?: FileSystem,
): Task<T> {
  const compiler = compilerOf(loader)!;
  const file = loader.resourcePath;
  if (isRspack(compiler) || !loader.getDependencies().includes(file)) return yield* search.run(host);

  const [outcome, kept] = yield* keepSearch(search, host, readerFactory(compiler, viewOf(loader, options, fs)));
  // Webpack knows how to trust a package, and does not watch its files.
  if (
    [...kept.dependencies.folders].some((folder) => host.disk.realPath(folder)?.includes(`${sep}node_modules${sep}`))
  ) {
    for (const [kind, path] of listDependencies(kept.dependencies)) host.depend(kind, path);
    return outcome;
  }

  memo(lists, compiler, () => createWatchList(compiler, fs)).add(loader, search.name, kept);
  for (const folder of kept.dependencies.folders) keepOutputOutOfWatch(compiler, folder);
  return outcome;
}

/** Readers that outlive the loader, and so use the compiler's resolver directly. */
function readerFactory(compiler: Compiler, view: View): ReaderFactory {
  return (disk, depend, dependOnPresence) => {
    const reports = {
      // A resolver reads package.json and tsconfig.json. Of any other file, it only asks whether it is there.
      fileDependencies: {
        add: (path: string) => (path.endsWith(".json") ? depend("files", path) : dependOnPresence(path)),
      },
      missingDependencies: { add: (path: string) => depend("missing", path) },
    };
    const getResolve: GetResolve = (settings) => (context, request, done) => {
      // The resolver's cache is checked against a compilation, and between two there is none.
      const uncached = memo(withoutCache, settings, () => ({ ...settings, cache: false }));
      compiler.resolverFactory
        .get("normal", view.ofRule)
        .withOptions(uncached)
        .resolve({}, context, request, reports, done);
    };
    const resolvers = new Map<RequestKind, Resolver>();
    const resolver = (kind: RequestKind): Resolver =>
      memo(resolvers, kind, () => bundlerResolver(view, kind, { disk, depend }, getResolve));
    return { disk, depend, resolver, output: outputOf(compiler) };
  };
}
