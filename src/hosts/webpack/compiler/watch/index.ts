/*
 * Staying fresh while webpack or Rspack watches. The bundler's watcher is not given the bases. Ours has them, and starts
 * a rebuild only when a list differs.
 */

import { existsSync } from "node:fs";
import type { Compilation, Compiler } from "webpack";
import { listDependencies } from "../../../../model/host";
import type { OutputCheck } from "../../../../model/output";
import { createSearches, type Owner, type Searches, type WatchOptions } from "../../../../shared/searches";
import { addToCompilation, isRspack, PLUGIN } from "../../bundler";
import { getUncachedFileSystem } from "../../file-system";
import { createSearchHosts, type SearchHosts } from "./search-hosts";
import { hasValueDependencies, tieModulesToValues } from "./values";

export interface BuildWatcher {
  searches: Searches;
  hosts: SearchHosts;
  /** From now on, a module that depends on an importer's file depends on its searches too. */
  follow(compilation: Compilation): void;
}

/** The first versions of webpack 5 offer no way to start a rebuild, so under them we watch nothing ourselves. */
export function getWatchOptions({ watching, watchFileSystem }: Compiler): WatchOptions | undefined {
  if (!watching) return undefined;
  // Each WatchIgnorePlugin wraps the watcher before it in one that holds the plugin's paths.
  type Ignoring = { paths?: (string | RegExp)[]; wfs?: Ignoring } | null | undefined;
  const listPaths = (it: Ignoring): (string | RegExp)[] => (it?.paths ? [...it.paths, ...listPaths(it.wfs)] : []);
  const byPlugins = listPaths(watchFileSystem as Ignoring).map(
    (it) => (path: string) => (typeof it === "string" ? path.startsWith(it) : path.search(it) >= 0),
  );
  return { ...watching.watchOptions, ignored: [watching.watchOptions.ignored || [], byPlugins].flat() };
}

export function watchBuild(compiler: Compiler, holdsOutput: (check: OutputCheck) => boolean): BuildWatcher {
  const hosts = createSearchHosts(compiler);
  const followed = new WeakSet<Compilation>();
  const outdated = new Set<string>();
  /** Bases that a child compiler has, and that would make the bundler's watcher take each build's output for a change. */
  const basesWithOutput = new Set<string>();
  let isBuilding = true;
  let followsLaterCompilations = false;

  const isBusy = (): boolean => isBuilding || Boolean(compiler.watching?.running);
  const searches = createSearches({
    fs: getUncachedFileSystem(compiler.inputFileSystem),
    getWatchOptions: () => getWatchOptions(compiler),
    onChanged: hosts.noteChanges,
    isBusy,
    rebuild(owners) {
      markOutdated(owners);
      if (!isBusy()) compiler.watching?.invalidate();
    },
    // After `git checkout` has made a folder anew, Rspack's own watcher misses most edits there.
    onEditsInNewFolders(paths) {
      if (!isRspack(compiler) || paths.length === 0) return;
      const matched = new Set(searches.listChecks().flatMap(({ matches }) => matches.map((it) => it.realPath)));
      const edited = paths.filter((path) => matched.has(path) && existsSync(path));
      for (const file of edited) outdated.add(file);
      if (edited.length > 0) compiler.watching?.invalidate();
    },
  });

  /** Has Rspack build these owners again in its next compilation. Webpack goes by its modules' own dependencies. */
  function markOutdated(owners: Owner[]): void {
    if (!isRspack(compiler)) return;
    for (const { file } of owners) if (file) outdated.add(file);
  }

  /** Rspack builds again the modules of the files that its watcher reports. It reads those after these hooks. */
  function reportOutdated(): void {
    if (outdated.size > 0) compiler.modifiedFiles = new Set([...(compiler.modifiedFiles ?? []), ...outdated]);
    outdated.clear();
  }

  function afterBuild(compilation?: Compilation): void {
    isBuilding = false;
    for (const base of basesWithOutput) compilation?.contextDependencies.delete(base);
    if (compilation) searches.retain((file) => compilation.fileDependencies.has(file));
    if (compiler.watching) searches.settle();
  }

  function follow(compilation: Compilation): void {
    if (followed.has(compilation) || isRspack(compiler) || !hasValueDependencies(compilation)) return;
    followed.add(compilation);
    if (!followsLaterCompilations) compiler.hooks.compilation.tap(PLUGIN, (it) => compiler.watchMode && follow(it));
    followsLaterCompilations = true;
    tieModulesToValues(compilation, searches);
    // html-webpack-plugin keeps the result of its child compiler by a snapshot of the child's dependencies, so a child
    // gets all that its searches read. The child of mini-css-extract-plugin belongs to a module, which has the values.
    if (!compilation.compiler.isChild() || compilation.compiler.name?.startsWith("mini-css-extract-plugin")) return;
    compilation.hooks.afterSeal.tap(PLUGIN, () => {
      const depend = addToCompilation(compilation);
      for (const { owner, dependencies, outputCheck } of searches.list()) {
        if (!owner.file || !compilation.fileDependencies.has(owner.file)) continue;
        for (const [kind, path] of listDependencies(dependencies)) depend(kind, path);
        if (outputCheck && holdsOutput(outputCheck)) for (const it of dependencies.folders) basesWithOutput.add(it);
      }
    });
  }

  const { hooks } = compiler;
  // The bundler's watcher may be the first to see a change, and a plugin may just have written sources.
  hooks.watchRun.tapPromise({ name: PLUGIN, stage: 1000 }, async () => {
    isBuilding = true;
    await searches.check();
    reportOutdated();
  });
  hooks.afterDone.tap(PLUGIN, (stats) => afterBuild(stats?.compilation));
  hooks.failed.tap(PLUGIN, () => afterBuild());
  return { searches, hosts, follow };
}
