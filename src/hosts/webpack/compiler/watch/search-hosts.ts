/* A kept search runs again after its loader has finished, so its hosts use the compiler's resolver and not the loader's. */

import type { Compiler } from "webpack";
import type { RequestKind, Resolver, SearchHost } from "../../../../model/host";
import { memo } from "../../../../model/memo";
import type { MaybePromise } from "../../../../model/task";
import { isReadByResolver } from "../../../../shared/resolve";
import { reportTo } from "../../../../shared/resolve/enhanced";
import type { SearchHostFactory } from "../../../../shared/watch";
import { isRspack } from "../../bundler";
import { createBundlerResolver, type ResolveConfig } from "../../resolver";
import { createFolderModuleCache } from "./folder-modules";
import { createStandInResolver, type ResolveWith } from "./stand-in-resolver";

export interface SearchHosts {
  /** For one search, whose first run is in a build and whose later ones are between builds. */
  createFactory(config: ResolveConfig, outputs: SearchHost["outputs"]): SearchHostFactory;
  noteChanges(paths: string[]): void;
  /** Whether what was found since the last build is what this one would find. */
  confirm(): MaybePromise<boolean>;
}

const withoutCache = new WeakMap<object, object>();

export function createSearchHosts(compiler: Compiler): SearchHosts {
  const purge = (path: string): void => compiler.inputFileSystem?.purge?.(path);
  const folderModules = createFolderModuleCache(purge);
  const byCompiler = resolveByCompiler(compiler);
  const standIn = createStandInResolver(byCompiler, folderModules.clear);

  function createFactory(config: ResolveConfig, outputs: SearchHost["outputs"]): SearchHostFactory {
    let runs = 0;
    return (disk, depend, dependOnPresence) => {
      const resolveWith = isRspack(compiler) && runs++ > 0 ? standIn.resolveWith : byCompiler;
      const report: SearchHost["depend"] = (kind, path) =>
        kind !== "files" || isReadByResolver(path) ? depend(kind, path) : dependOnPresence(path);
      const getResolve = folderModules.wrap((it) => resolveWith(config, it), config, { disk, depend: report });
      const resolvers = new Map<RequestKind, Resolver>();
      const resolver = (kind: RequestKind): Resolver =>
        memo(resolvers, kind, () => createBundlerResolver(config, kind, { disk, depend }, getResolve));
      return { disk, depend, resolver, outputs };
    };
  }

  return {
    createFactory,
    confirm: standIn.confirm,
    noteChanges(paths) {
      // The bundler's watcher does this for the paths that it has.
      paths.forEach(purge);
      if (!paths.some(isReadByResolver)) return;
      folderModules.clear();
      standIn.reset();
    },
  };
}

function resolveByCompiler({ resolverFactory }: Compiler): ResolveWith {
  return ({ ofRule }, depend) => {
    const reports = reportTo(depend);
    return (settings) => (context, request, done) => {
      // The resolver's cache is checked against a compilation, and between two there is none.
      const uncached = memo(withoutCache, settings, () => ({ ...settings, cache: false }));
      resolverFactory.get("normal", ofRule).withOptions(uncached).resolve({}, context, request, reports, done);
    };
  };
}
