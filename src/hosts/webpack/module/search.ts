/* A module's search on the main thread, and how the module comes to depend on it. */

import { sep } from "node:path";
import { listDependencies, type Host, type Search } from "../../../model/host";
import { wait, type Task } from "../../../model/task";
import type { KeptSearch, Owner } from "../../../shared/searches";
import { getCompilations, hasPersistentCache, isRspack, PLUGIN, type Loader } from "../bundler";
import type { CompilerState } from "../compiler/state";
import { hasValueDependencies } from "../compiler/watch/values";
import type { ResolveConfig } from "../resolver";
import type { ModuleDependencies } from "./dependencies";

/** A module that is being built. */
export interface ModuleBuild {
  loader: Loader;
  state: CompilerState;
  host: Host;
  dependencies: ModuleDependencies;
  resolveConfig(): ResolveConfig;
}

/** Drops what is kept from a module's last build, whose globs may be gone. */
export function restartModule(loader: Loader, { searches, optionsByFile }: CompilerState): void {
  const { loaders, loaderIndex } = loader;
  // Two rules may put this loader into one chain, which runs from its end.
  const hasRunBefore = loaders.slice(loaderIndex + 1).some((it) => it.path === loaders[loaderIndex].path);
  if (hasRunBefore) return;
  if (!loader.resourceQuery) optionsByFile.delete(loader.resourcePath);
  if (searches.list(loader.resourcePath).length > 0) searches.begin(getOwner(loader));
}

function getOwner({ resourcePath, _compiler, _module }: Loader): Owner {
  return { file: resourcePath, key: `${PLUGIN} ${_compiler!.compilerPath} ${_module!.identifier()}` };
}

export function* runModuleSearch<T>(search: Search<T>, build: ModuleBuild): Task<T> {
  const { loader, state, host } = build;
  // The watcher knows a module by its file.
  const isWatched = Boolean(state.compiler.watching) && loader.getDependencies().includes(loader.resourcePath);
  const kept = state.searches.add(
    getOwner(loader),
    search,
    isWatched
      ? state.hosts.createFactory(build.resolveConfig(), host.closedFolders)
      : ({ depend }) => ({ ...host, depend }),
    isWatched,
  );
  try {
    const outcome = yield* kept.runOn(host.disk);
    if (!state.output.isHeard && kept.outputCheck) {
      // Running an empty module runs a tap, so that Rspack asks us before it writes.
      state.output.isHeard = true;
      yield* wait(loader.importModule("!!data:text/javascript,").catch(() => undefined));
    }
    return outcome;
  } finally {
    build.dependencies.noteSearch(kept.dependencies, host.disk);
    if (isWatched) getCompilations(loader).forEach(state.follow);
    // A later loader may clear this too.
    if (isWatched) host.depend("files", loader.resourcePath);
    if (!isWatched || !canRebuildAlone(kept, build)) dependOnAllRead(kept, isWatched, build);
  }
}

/** Whether we can have just this module built again, and no cache would outlive us. */
function canRebuildAlone({ dependencies }: KeptSearch, { loader, state, host }: ModuleBuild): boolean {
  // The bundler trusts a package by its version, and would not look at its files.
  const isInPackage = (base: string): boolean | undefined =>
    host.disk.realPath(base)?.includes(`${sep}node_modules${sep}`);
  if ([...dependencies.folders].some(isInPackage)) return false;
  if (!isRspack(state.compiler)) return hasValueDependencies(loader._compilation!);
  // Under `experiments.newCache`, a loader with `cache: true` is run again only if one of its dependencies has changed.
  const hasCachedLoader = loader.loaders.some((it) => (it as { cache?: boolean }).cache);
  if (hasCachedLoader || hasPersistentCache(state.compiler)) return false;
  return !loader._compilation!.compiler.isChild();
}

/** Gives the bundler all that a search read, as the module's dependencies. `isWatched`: our own watcher has it too. */
function dependOnAllRead({ dependencies, outputCheck }: KeptSearch, isWatched: boolean, build: ModuleBuild): void {
  const { output } = build.state;
  // The bundler's watcher would take each build's output for a change, so it does not get such a base.
  const isBaseWithheld = isWatched && outputCheck !== undefined && output.writesBelow(outputCheck);
  if (isBaseWithheld || (outputCheck && output.needsEachBuild(outputCheck))) build.loader.cacheable(false);
  if (output.refusalMarker) build.host.depend("missing", output.refusalMarker);
  for (const [kind, path] of listDependencies(dependencies))
    if (kind !== "folders" || !isBaseWithheld) build.host.depend(kind, path);
}
