/*
 * Staying fresh while webpack or Rspack watches. The bundler's watcher is not given the bases. Ours has them, and starts
 * a rebuild only when a list differs.
 */

import type { Compilation, Compiler } from "webpack";
import { listDependencies } from "../../../../model/host";
import { memo } from "../../../../model/memo";
import type { OutputCheck } from "../../../../model/output";
import type { FileSystem } from "../../../../shared/disk";
import type { KeptSearch } from "../../../../shared/watch";
import { isRspack, PLUGIN, reportAsModified } from "../../bundler";
import { addToCompilation } from "../../module/dependencies";
import { createSearchHosts, type SearchHosts } from "./search-hosts";
import { createRebuildTrigger } from "./trigger";
import { hasValueDependencies, tieModulesToValues } from "./values";

/** What a search belongs to: one of the modules of a file, or with no file, the config's `entry`. */
export interface Owner {
  file?: string;
  key: string;
}

export interface BuildWatcher {
  hosts: SearchHosts;
  /** `compilations` are the one that the owner is built in, and its parents. */
  keep(owner: Owner, kept: KeptSearch, compilations: Compilation[]): void;
  /** From now on, a module that depends on an importer's file depends on its searches too. */
  follow(compilation: Compilation): void;
  /** The owner is being built again, and its searches start afresh. */
  restart(file: string | undefined, getKey: () => string): void;
  /** An owner's search of this name from its last build. Its outcome is as of the start of this one. */
  findEarlier(owner: Owner, name: string): KeptSearch | undefined;
  close(): void;
}

interface Searches {
  current: Map<string, KeptSearch>;
  earlier?: Map<string, KeptSearch>;
}

/** It is made during a build, and serves the compiler until `close()`. */
export function watchBuild(
  compiler: Compiler,
  fs: FileSystem | undefined,
  holdsOutput: (check: OutputCheck) => boolean,
): BuildWatcher {
  const files = new Map<string | undefined, Map<string, Searches>>();
  const followed = new WeakSet<Compilation>();
  const hosts = createSearchHosts(compiler);
  /** Bases that a child compiler has, and that would make the bundler's watcher take each build's output for a change. */
  const basesWithOutput = new Set<string>();
  let isClosed = false;

  const searchesOf = (file: string | undefined): [key: string, KeptSearch][] =>
    [...(files.get(file) ?? [])].flatMap(([key, { current }]) =>
      [...current].map(([name, kept]): [string, KeptSearch] => [`${key} ${name}`, kept]),
    );
  const getAll = (): [key: string, KeptSearch][] => [...files.keys()].flatMap(searchesOf);
  const getValues = (file?: string): [string, string][] =>
    file && !files.has(file) ? [] : (file ? searchesOf(file) : getAll()).map(([key, { digest }]) => [key, digest]);

  const getSearches = (): KeptSearch[] => getAll().map(([, kept]) => kept);
  const trigger = createRebuildTrigger(compiler, { fs, getSearches, onChanged: hosts.noteChanges });

  async function beforeBuild(): Promise<void> {
    const stale = await trigger.beforeBuild();
    if (!isRspack(compiler) || stale.size === 0) return;
    const isStale = (file: string): boolean => searchesOf(file).some(([, kept]) => stale.has(kept));
    reportAsModified(compiler, new Set([...files.keys()].flatMap((file) => (file && isStale(file) ? file : []))));
  }

  function afterBuild(compilation?: Compilation): void {
    for (const base of basesWithOutput) compilation?.contextDependencies.delete(base);
    for (const [file, owners] of files) {
      if (file && compilation && !compilation.fileDependencies.has(file)) files.delete(file);
      for (const searches of owners.values()) searches.earlier = undefined;
    }
    trigger.afterBuild();
  }

  function follow(compilation: Compilation): void {
    if (isClosed || followed.has(compilation) || isRspack(compiler) || !hasValueDependencies(compilation)) return;
    followed.add(compilation);
    tieModulesToValues(compilation, getValues);
    // html-webpack-plugin keeps the result of its child compiler by a snapshot of the child's dependencies, so a child
    // gets all that its searches read. The child of mini-css-extract-plugin belongs to a module, which has the values.
    if (!compilation.compiler.isChild() || compilation.compiler.name?.startsWith("mini-css-extract-plugin")) return;
    compilation.hooks.afterSeal.tap(PLUGIN, () => {
      const depend = addToCompilation(compilation);
      const inUse = [...files.keys()]
        .filter((file) => file && compilation.fileDependencies.has(file))
        .flatMap(searchesOf);
      for (const [, { dependencies, toOutputCheck }] of inUse) {
        for (const [kind, path] of listDependencies(dependencies)) depend(kind, path);
        const check = toOutputCheck();
        if (check && holdsOutput(check)) for (const folder of dependencies.folders) basesWithOutput.add(folder);
      }
    });
  }

  const { hooks } = compiler;
  hooks.watchRun.tapPromise({ name: PLUGIN, stage: 1000 }, beforeBuild);
  hooks.afterDone.tap(PLUGIN, (stats) => afterBuild(stats?.compilation));
  hooks.failed.tap(PLUGIN, () => afterBuild());
  if (!isRspack(compiler)) hooks.compilation.tap(PLUGIN, follow);

  return {
    hosts,
    follow,
    keep({ file, key }, kept, compilations) {
      compilations.forEach(follow);
      const owners = memo(files, file, () => new Map<string, Searches>());
      memo(owners, key, () => ({ current: new Map() })).current.set(kept.search.name, kept);
    },
    restart(file, getKey) {
      const owners = files.get(file);
      owners?.set(getKey(), { current: new Map(), earlier: owners.get(getKey())?.current });
    },
    findEarlier: ({ file, key }, name) => files.get(file)?.get(key)?.earlier?.get(name),
    close() {
      isClosed = true;
      files.clear();
      trigger.close();
    },
  };
}
