/* A kept search runs again after its loader has finished, so its hosts use the compiler's resolver and not the loader's. */

import type { Compiler } from "webpack";
import type { RequestKind, Resolver, SearchHost } from "../../../model/host";
import { memo } from "../../../model/memo";
import { createResolve, type Resolve } from "../../../shared/resolve/enhanced";
import { mergeSettings, type ResolveSettings } from "../../../shared/resolve/settings";
import type { SearchHostFactory } from "../../../shared/watch";
import { isRspack } from "../bundler";
import { createBundlerResolver, type GetResolve, type ResolveConfig } from "../resolver";
import type { FolderModuleCache } from "./folder-modules";

const withoutCache = new WeakMap<object, object>();
const ownResolvers = new WeakMap<object, Resolve>();

export function createSearchHostFactory(
  compiler: Compiler,
  resolveConfig: ResolveConfig,
  folderModules: FolderModuleCache,
  outputs: SearchHost["outputs"],
): SearchHostFactory {
  let runs = 0;
  return (disk, depend, dependOnPresence) => {
    // Between two builds, Rspack's resolver still answers from the files of the last.
    const resolveWith = isRspack(compiler) && runs++ > 0 ? resolveByConfig : resolveByCompiler;
    const getResolve = folderModules.wrap(
      // A resolver reads package.json and tsconfig.json. Of any other file, it only asks whether it is there.
      (report) =>
        resolveWith(compiler, resolveConfig, (kind, path) => {
          if (kind !== "files" || path.endsWith(".json")) report(kind, path);
          else if (report === depend) dependOnPresence(path);
        }),
      resolveConfig,
      { disk, depend },
    );
    const resolvers = new Map<RequestKind, Resolver>();
    const resolver = (kind: RequestKind): Resolver =>
      memo(resolvers, kind, () => createBundlerResolver(resolveConfig, kind, { disk, depend }, getResolve));
    return { disk, depend, resolver, outputs };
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
