/* A kept search runs again after its loader has finished, so its hosts use the compiler's resolver and not the loader's. */

import type { Compiler } from "webpack";
import type { Reader, RequestKind, Resolver, SearchHost } from "../../../../model/host";
import { memo, memoize } from "../../../../model/memo";
import { createStandaloneHost } from "../../../../shared/create-host";
import { isReadByResolver, reportTo } from "../../../../shared/resolve/enhanced";
import type { SearchHostFactory } from "../../../../shared/searches";
import { isRspack } from "../../bundler";
import { createBundlerResolver, getResolverKey, type ResolveConfig } from "../../resolver";
import { withFolderModules, type FolderModule } from "./folder-modules";

export interface SearchHosts {
  /** For one search, whose first run is in a build and whose later ones are between builds. */
  createFactory(config: ResolveConfig, closedFolders: SearchHost["closedFolders"]): SearchHostFactory;
  noteChanges(paths: string[]): void;
}

/** The resolver's cache is checked against a compilation, and between two there is none. */
const withoutCache = memoize((settings: object) => ({ ...settings, cache: false }), new WeakMap());

export function createSearchHosts(compiler: Compiler): SearchHosts {
  const purge = (path: string): void => compiler.inputFileSystem?.purge?.(path);
  const folderModules = new Map<string, Map<string, FolderModule>>();

  function createResolver(
    config: ResolveConfig,
    kind: RequestKind,
    reader: Reader,
    isBetweenBuilds: boolean,
  ): Resolver {
    const known = memo(folderModules, getResolverKey(config, kind), () => new Map());
    const needsStandIn = isBetweenBuilds && isRspack(compiler);
    const create = needsStandIn ? createStandIn : createCompilerResolver;
    // No rebuild may go by what the stand-in has answered, so that gets a copy.
    const answers = needsStandIn ? new Map(known) : known;
    return withFolderModules((depend) => create(config, kind, { ...reader, depend }), answers, reader, purge);
  }

  function createCompilerResolver(config: ResolveConfig, kind: RequestKind, reader: Reader): Resolver {
    return createBundlerResolver(config, kind, reader, (settings) => (context, request, done) => {
      const resolver = compiler.resolverFactory.get("normal", config.ofRule).withOptions(withoutCache(settings));
      resolver.resolve({}, context, request, reportTo(reader.depend), done);
    });
  }

  return {
    createFactory(config, closedFolders) {
      let hasRun = false;
      return (reader) => {
        const isBetweenBuilds = hasRun;
        hasRun = true;
        const resolver = memoize((kind: RequestKind) => createResolver(config, kind, reader, isBetweenBuilds));
        return { resolver, closedFolders, ...reader };
      };
    },
    noteChanges(paths) {
      // The bundler's watcher does this for the paths that it has.
      paths.forEach(purge);
      if (paths.some(isReadByResolver)) folderModules.clear();
    },
  };
}

/**
 * Between two builds, Rspack's resolver still answers from the files of the last. So enhanced-resolve answers in its
 * place. That only decides whether to rebuild: the rebuild asks Rspack's own again.
 */
function createStandIn({ configured, ofRule, option }: ResolveConfig, kind: RequestKind, reader: Reader): Resolver {
  // Rspack runs no resolver plugins.
  const configuration = [configured, ofRule, { plugins: [] }];
  return createStandaloneHost({ ...reader, configuration, options: { resolve: option } }).resolver(kind);
}
