/* A kept search runs again after its loader has finished, so its hosts use the compiler's resolver and not the loader's. */

import type { Compiler } from "webpack";
import type { RequestKind, Resolver, SearchHost } from "../../../../model/host";
import { memo } from "../../../../model/memo";
import { isReadByResolver } from "../../../../shared/resolve";
import { createResolve, reportTo, type Resolve } from "../../../../shared/resolve/enhanced";
import { mergeSettings } from "../../../../shared/resolve/settings";
import type { SearchHostFactory } from "../../../../shared/searches";
import { isRspack } from "../../bundler";
import { createBundlerResolver, getLookupKey, type GetResolve, type ResolveConfig } from "../../resolver";
import { createFolderModuleCache } from "./folder-modules";

export interface SearchHosts {
  /** For one search, whose first run is in a build and whose later ones are between builds. */
  createFactory(config: ResolveConfig, output: SearchHost["output"]): SearchHostFactory;
  noteChanges(paths: string[]): void;
}

type ResolveWith = (config: ResolveConfig, depend: SearchHost["depend"]) => GetResolve;

const withoutCache = new WeakMap<object, object>();

export function createSearchHosts(compiler: Compiler): SearchHosts {
  const purge = (path: string): void => compiler.inputFileSystem?.purge?.(path);
  const standIns = new Map<string, Resolve>();
  const [own, standIn] = [resolveByCompiler(compiler), resolveByStandIn(standIns)].map((resolveWith) => ({
    resolveWith,
    folderModules: createFolderModuleCache(purge),
  }));

  return {
    createFactory(config, output) {
      let runs = 0;
      return (disk, depend, dependOnPresence) => {
        const { resolveWith, folderModules } = isRspack(compiler) && runs++ > 0 ? standIn : own;
        const report: SearchHost["depend"] = (kind, path) =>
          kind !== "files" || isReadByResolver(path) ? depend(kind, path) : dependOnPresence(path);
        const getResolve = folderModules.wrap((it) => resolveWith(config, it), config, { disk, depend: report });
        const resolvers = new Map<RequestKind, Resolver>();
        const resolver = (kind: RequestKind): Resolver =>
          memo(resolvers, kind, () => createBundlerResolver(config, kind, { disk, depend }, getResolve));
        return { disk, depend, resolver, output };
      };
    },
    noteChanges(paths) {
      // The bundler's watcher does this for the paths that it has.
      paths.forEach(purge);
      if (paths.some(isReadByResolver))
        for (const it of [own.folderModules, standIn.folderModules, standIns]) it.clear();
    },
  };
}

function resolveByCompiler(compiler: Compiler): ResolveWith {
  return ({ ofRule }, depend) => {
    const reports = reportTo(depend);
    return (settings) => (context, request, done) => {
      // The resolver's cache is checked against a compilation, and between two there is none.
      const uncached = memo(withoutCache, settings, () => ({ ...settings, cache: false }));
      compiler.resolverFactory.get("normal", ofRule).withOptions(uncached).resolve({}, context, request, reports, done);
    };
  };
}

/**
 * Between two builds, Rspack's resolver still answers from the files of the last. So enhanced-resolve answers in its
 * place. That only decides whether to rebuild: the rebuild asks Rspack's own again.
 */
function resolveByStandIn(resolvers: Map<string, Resolve>): ResolveWith {
  return (config, depend) => (settings) => (context, request, done) => {
    const resolve = memo(resolvers, getLookupKey(config, settings), () => {
      const merged = mergeSettings(settings.dependencyType, config.configured, config.ofRule, settings);
      // Rspack runs no resolver plugins.
      return createResolve({ ...merged, plugins: [] }, config.fs);
    });
    void Promise.resolve(resolve(context, request, depend)).then((file) => done(null, file));
  };
}
