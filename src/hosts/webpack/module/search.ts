/* A module's search on the main thread: how the module comes to depend on it, and its check against the output. */

import nodeFs from "node:fs";
import { sep } from "node:path";
import type { LoaderContext } from "webpack";
import {
  createDependencies,
  listDependencies,
  type Dependencies,
  type Host,
  type Search,
  type SearchHost,
} from "../../../model/host";
import { writesBelow, writesNear, type OutputCheck } from "../../../model/output";
import { wait, type Task } from "../../../model/task";
import { createKeptSearch, type KeptSearch } from "../../../shared/watch";
import { getCompilations, hasPersistentCache, isRspack, PLUGIN } from "../bundler";
import type { ModuleDependencies } from "./dependencies";
import type { ResolveConfig } from "../resolver";
import { getWatcher, meetSiblings, type CompilerState } from "../compiler/state";
import type { BuildWatcher } from "../compiler/watch";
import { hasValueDependencies } from "../compiler/watch/values";

/** A module that is being built. */
export interface ModuleBuild {
  loader: LoaderContext<object>;
  state: CompilerState;
  host: Host;
  dependencies: ModuleDependencies;
  resolveConfig(): ResolveConfig;
}

/** Drops what is kept from a module's last build, whose globs may be gone. */
export function restartModule(loader: LoaderContext<object>, state: CompilerState): void {
  state.output.forget(loader.resource);
  if (!loader.resourceQuery) state.optionsByFile.delete(loader.resourcePath);
  state.watcher?.restart(loader.resourcePath, () => getModuleKey(loader));
}

function getModuleKey({ _compiler, _module }: LoaderContext<object>): string {
  return `${PLUGIN} ${_compiler!.compilerPath} ${_module!.identifier()}`;
}

export function* runModuleSearch<T>(search: Search<T>, build: ModuleBuild): Task<T> {
  const { loader, state, host } = build;
  meetSiblings(state);
  // The watcher knows a module by its file.
  const watcher =
    state.compiler.watchMode && loader.getDependencies().includes(loader.resourcePath) && getWatcher(state);
  if (watcher) return yield* runWatchedSearch(search, build, watcher);

  const read = createDependencies();
  const depend: SearchHost["depend"] = (kind, path) => (read[kind].add(path), host.depend(kind, path));
  const outcome = yield* search.run({ disk: host.disk, outputs: host.outputs, resolver: host.resolver, depend });
  build.dependencies.noteSearch(read, host.disk);
  const check = search.toOutputCheck?.(outcome);
  if (!check) return outcome;
  const { own } = state.output;
  // The next process has to check a guess too, and to guess before it knows better.
  if (check.doubtful.length > 0 || (own.written && writesNear(own, check.folders))) loader.cacheable(false);
  addCheck(build, () => check);
  return outcome;
}

function addCheck({ loader, state }: ModuleBuild, getCheck: () => OutputCheck | undefined): void {
  state.output.add({ name: loader.resource, file: loader.resourcePath }, getCheck, getCompilations(loader).at(-1)!);
}

function* runWatchedSearch<T>(search: Search<T>, build: ModuleBuild, watcher: BuildWatcher): Task<T> {
  const { loader, state, host } = build;
  const owner = { file: loader.resourcePath, key: getModuleKey(loader) };
  const config = build.resolveConfig();
  // The check before this build may just have run the search.
  const earlier = watcher.findEarlier(owner, search.name) as KeptSearch<T> | undefined;
  const isConfirmed = yield* wait(watcher.hosts.confirm());
  const createHost = watcher.hosts.createFactory(config, state.output.outputs);
  const kept =
    earlier && isConfirmed && mayStandFor(earlier, search)
      ? earlier
      : createKeptSearch(search, host.disk, createHost, config.fs ?? nodeFs);
  try {
    return kept.result ? kept.result.outcome : yield* kept.runOn(host.disk);
  } finally {
    // A search that failed is kept too, as the next change may mend it.
    watcher.keep(owner, kept, getCompilations(loader));
    host.depend("files", loader.resourcePath);
    build.dependencies.noteSearch(kept.dependencies, kept.disk);
    const check = kept.toOutputCheck();
    if (check) addCheck(build, kept.toOutputCheck);
    dependWhereHooksLack(kept.dependencies, check, build);
  }
}

function mayStandFor<T>(earlier: KeptSearch<T>, { inputs }: Search<T>): boolean {
  // A search near the output may have been run before that was known.
  if (!earlier.result || earlier.toOutputCheck()) return false;
  return earlier.search.inputs.every((input, at) => input === inputs[at]);
}

/** Where we cannot have just this module built again, or a cache would outlive us, it depends on all that it read. */
function dependWhereHooksLack(
  read: Dependencies,
  check: OutputCheck | undefined,
  { loader, state, host }: ModuleBuild,
): void {
  const { compiler } = state;
  const compilation = loader._compilation!;
  // The bundler trusts a package by its version, and would not look at its files.
  const isInPackage = [...read.folders].some((it) => host.disk.realPath(it)?.includes(`${sep}node_modules${sep}`));
  const canRebuild = isRspack(compiler)
    ? !hasPersistentCache(compiler) && !compilation.compiler.isChild()
    : hasValueDependencies(compilation);
  const holdsOutput = check !== undefined && writesBelow(state.output.outputs(), check);
  if (canRebuild && !isInPackage) return;
  // The bundler's watcher would take each build's output for a change. So the module is built whenever anything is.
  if (holdsOutput) loader.cacheable(false);
  for (const [kind, path] of listDependencies(read)) if (kind !== "folders" || !holdsOutput) host.depend(kind, path);
}
