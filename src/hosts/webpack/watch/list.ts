import type { Compilation, Compiler, LoaderContext } from "webpack";
import { listDependencies, type Disk } from "../../../model/host";
import { memo } from "../../../model/memo";
import { writesNear } from "../../../model/output";
import { run } from "../../../model/task";
import { createDisk, type FileSystem } from "../../../shared/disk";
import { createTouchedTest, type Change, type KeptSearch } from "../../../shared/watch";
import { PLUGIN } from "../bundler";
import { getOutputs } from "../output";
import { getUserIgnoreTest } from "../output/ignore";
import { createFolderModuleCache, type FolderModuleCache } from "./folder-modules";
import { leaveFreshDisk } from "./fresh-disk";
import { takeLastEvents } from "./last-events";

/** The searches of one compiler's modules. A module is known by its file, and by a key among that file's modules. */
export interface WatchList {
  folderModules: FolderModuleCache;
  add(file: string, moduleKey: string, name: string, search: KeptSearch): void;
  forget(file: string, moduleKey: string): void;
  /** The search that showed a module to be stale before this rebuild. */
  findStale(moduleKey: string, name: string): KeptSearch | undefined;
  files(): Iterable<string>;
  /** The searches of a file's modules, each with a name that is unique in the list. */
  searchesOf(file: string): [string, KeptSearch][];
  /** Has the watcher look at what the searches of a compilation's modules read. */
  passOnDependencies(compilation: Compilation): void;
}

/** A watch list, tied to one bundler's way of building a module again. */
export interface Watcher {
  list: WatchList;
  add(loader: LoaderContext<object>, name: string, search: KeptSearch): void;
  /** A search that has just run again, with the bundler's own resolver, so that the loader need not repeat it. */
  findRerun?(loader: LoaderContext<object>, name: string): KeptSearch | undefined;
}

interface Importer {
  searches: Map<string, KeptSearch>;
  /** The watcher had not started on its folders when they were listed, so it may have missed a change. */
  isNew: boolean;
}

/** Before each rebuild, the list drops each module whose searches give another outcome, and calls `onStale`. */
export function createWatchList(
  compiler: Compiler,
  fs: FileSystem | undefined,
  onStale: (file: string) => void = () => undefined,
): WatchList {
  const importers = new Map<string, Map<string, Importer>>();
  const staleSearches = new Map<string, KeptSearch>();
  const folderModules = createFolderModuleCache();
  /** The folders that are watched only for our searches, and that no module depends on. */
  let ownFolders = new Set<string>();
  let bases: string[] = [];
  let knownOutput = getOutputs(compiler);

  /** Whether a build has come to be known, or has written a new file, near a base. */
  function hasOutputChanged(): boolean {
    const [before, now] = [knownOutput, getOutputs(compiler)].map((outputs) =>
      outputs.filter((it) => writesNear(it, bases)).map((it) => [it.folder, it.written.length, it.isOwn || it.hasRun]),
    );
    knownOutput = getOutputs(compiler);
    return before.join() !== now.join();
  }

  async function forgetStale(): Promise<void> {
    const changed = [...(compiler.modifiedFiles ?? []), ...(compiler.removedFiles ?? [])];
    const change: Change = {
      touches: createTouchedTest(changed),
      // Where nothing is said to have changed, someone has called invalidate().
      isSweeping: hasOutputChanged() || changed.length === 0,
      isWatched: createWatchedTest(compiler),
      lastEventIn: takeLastEvents(compiler),
      startTime: Date.now(),
      disk: createDisk(fs),
    };
    folderModules.noteChanges(changed);
    const stale: string[] = [];
    staleSearches.clear();
    for (const [file, modules] of importers) {
      for (const [key, importer] of modules) {
        for (const [name, search] of importer.searches) {
          if (await run(search.holdsAfter(importer.isNew ? { ...change, isWatched: () => false } : change))) continue;
          modules.delete(key);
          stale.push(file);
          staleSearches.set(name, search);
          break;
        }
        importer.isNew = false;
      }
    }
    hideOwnFolders(compiler, ownFolders, change.disk);
    leaveFreshDisk(compiler, stale.length > 0 ? change.disk : undefined);
    stale.forEach(onStale);
  }

  const list: WatchList = {
    folderModules,
    add(file, moduleKey, name, search) {
      const modules = memo(importers, file, () => new Map<string, Importer>());
      const importer = memo(modules, moduleKey, () => ({ searches: new Map(), isNew: true }));
      importer.searches.set(`${moduleKey} ${name}`, search);
    },
    forget: (file, moduleKey) => void importers.get(file)?.delete(moduleKey),
    findStale: (moduleKey, name) => staleSearches.get(`${moduleKey} ${name}`),
    files: () => importers.keys(),
    searchesOf: (file) => [...(importers.get(file)?.values() ?? [])].flatMap(({ searches }) => [...searches]),
    passOnDependencies(compilation) {
      const { fileDependencies: files, contextDependencies: folders, missingDependencies: missing } = compilation;
      const inUse = new Set([...importers.keys()].filter((file) => files.has(file)));
      const needed = [...inUse].flatMap(list.searchesOf).flatMap(([, search]) => listDependencies(search.dependencies));
      if (compilation.compiler === compiler) {
        bases = needed.flatMap(([kind, path]) => (kind === "folders" ? [path] : []));
        ownFolders = new Set(bases.filter((folder) => !folders.has(folder)));
        // What has left the build is no longer watched, so nothing is known of it.
        for (const file of importers.keys()) if (!inUse.has(file)) importers.delete(file);
      }
      for (const [kind, path] of needed) ({ files, folders, missing })[kind].add(path);
    },
  };

  // A plugin may write sources in this hook, so ours comes after theirs.
  compiler.hooks.watchRun.tapPromise({ name: PLUGIN, stage: 1000 }, forgetStale);
  compiler.hooks.watchClose.tap(PLUGIN, () => importers.clear());
  return list;
}

/** `watchOptions.ignored` may cover a base, into which a plugin writes before each build. */
function createWatchedTest({ watching }: Compiler): Change["isWatched"] {
  const isIgnored = watching && getUserIgnoreTest(watching);
  return (path) => !isIgnored?.(path);
}

/**
 * The watcher reports a folder along with each change below it, and the bundler then resolves anew every request that
 * leads through that folder. With imports written by hand, it would hear of the files alone.
 */
function hideOwnFolders(compiler: Compiler, ownFolders: Set<string>, disk: Disk): void {
  const modified = [...(compiler.modifiedFiles ?? [])];
  const isHidden = (path: string): boolean => ownFolders.has(path) && disk.realPath(path) === path;
  if (modified.some(isHidden)) compiler.modifiedFiles = new Set(modified.filter((path) => !isHidden(path)));
}
