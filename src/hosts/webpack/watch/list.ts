import type { Compilation, Compiler, LoaderContext, Module, NormalModule } from "webpack";
import { listDependencies, type Disk } from "../../../model/host";
import { memo } from "../../../model/memo";
import { run } from "../../../model/task";
import { createDisk, type FileSystem } from "../../../pipeline/match/tree/disk";
import { touchedBy, type KeptSearch } from "../../watch";
import { compilationsOf, PLUGIN } from "../bundler";
import { outputOf } from "./output";

/** The searches of one compiler's modules. */
export interface WatchList {
  add(loader: LoaderContext<object>, name: string, search: KeptSearch): void;
}

/** The searches of one module, by the key of their value. */
interface Importer {
  searches: Map<string, KeptSearch>;
  /** No watcher was looking at its folders when they were read. */
  isNew: boolean;
}

export function createWatchList(compiler: Compiler, fs: FileSystem | undefined): WatchList {
  /** By the module's file, then by the module. */
  const importers = new Map<string, Map<string, Importer>>();
  const followed = new WeakSet<Compilation>();
  const searchesOf = (file: string): [string, KeptSearch][] =>
    [...(importers.get(file)?.values() ?? [])].flatMap(({ searches }) => [...searches]);
  let knownOutput = outputFoldersOf(compiler);
  /** The folders that are watched for the searches alone. */
  let ownFolders = new Set<string>();

  /** A search that no longer holds is forgotten, so its module finds no value. */
  async function forgetStale(): Promise<void> {
    const changed = [...(compiler.modifiedFiles ?? []), ...(compiler.removedFiles ?? [])];
    const output = outputFoldersOf(compiler);
    // Where nothing is said to have changed, someone has called invalidate().
    const change = {
      touches: touchedBy(changed),
      isSweeping: output !== knownOutput || changed.length === 0,
      disk: createDisk(fs),
    };
    knownOutput = output;
    let allHold = true;
    for (const modules of importers.values()) {
      for (const [key, importer] of modules) {
        for (const search of importer.searches.values()) {
          if (await run(search.holdsAfter({ ...change, isUnwatched: importer.isNew }))) continue;
          modules.delete(key);
          allHold = false;
          break;
        }
        importer.isNew = false;
      }
    }
    if (allHold) reportEditsAlone(compiler, ownFolders, change.disk);
  }

  function follow(compilation: Compilation): void {
    if (followed.has(compilation)) return;
    followed.add(compilation);
    for (const file of importers.keys()) {
      for (const [key, { digest }] of searchesOf(file)) compilation.valueCacheVersions.set(key, digest);
    }
    compilation.hooks.buildModule.tap(PLUGIN, (module) => {
      const file = (module as NormalModule).resourceResolveData?.path;
      if (file) importers.get(file)?.delete(keyOf(compilation, module));
    });
    // `importModule()` and child compilers pass files on to the module that uses them, but no values.
    compiler.webpack.NormalModule.getCompilationHooks(compilation).beforeSnapshot.tap(PLUGIN, ({ buildInfo }) => {
      for (const file of buildInfo!.fileDependencies ?? []) {
        for (const [key, { digest }] of importers.has(file) ? searchesOf(file) : []) {
          (buildInfo!.valueDependencies ??= new Map()).set(key, digest);
        }
      }
    });
    compilation.hooks.afterSeal.tap(PLUGIN, () => passOnDependencies(compilation));
  }

  /**
   * The outermost compilation has the watcher look at what its searches read. A child's owner, such as html-webpack-plugin,
   * may keep the result by a snapshot of the child's dependencies, so a child gets them too. That of
   * mini-css-extract-plugin belongs to a module, which has the values.
   */
  function passOnDependencies(compilation: Compilation): void {
    if (compilation.compiler.name?.startsWith("mini-css-extract-plugin")) return;
    const lists = {
      files: compilation.fileDependencies,
      folders: compilation.contextDependencies,
      missing: compilation.missingDependencies,
    };
    const inUse = [...importers.keys()].filter((file) => compilation.fileDependencies.has(file));
    const needed = inUse.flatMap(searchesOf).flatMap(([, search]) => listDependencies(search.dependencies));
    if (compilation.compiler === compiler) {
      const added = needed.filter(([kind, path]) => kind === "folders" && !lists.folders.has(path));
      ownFolders = new Set(added.map(([, folder]) => folder));
      // What has left the build is no longer watched, so nothing is known of it.
      const used = new Set(inUse);
      for (const file of importers.keys()) if (!used.has(file)) importers.delete(file);
    }
    for (const [kind, path] of needed) lists[kind].add(path);
  }

  compiler.hooks.watchRun.tapPromise(PLUGIN, forgetStale);
  compiler.hooks.compilation.tap(PLUGIN, follow);
  compiler.hooks.watchClose.tap(PLUGIN, () => importers.clear());

  return {
    add(loader, name, search) {
      compilationsOf(loader).forEach(follow);
      const key = keyOf(loader._compilation!, loader._module!);
      const modules = memo(importers, loader.resourcePath, () => new Map<string, Importer>());
      memo(modules, key, () => ({ searches: new Map(), isNew: true })).searches.set(`${key} ${name}`, search);
    },
  };
}

/**
 * The watcher reports a folder along with each edit below it, and webpack then resolves anew every request that leads
 * through that folder. With imports written by hand, it would hear of the file alone.
 */
function reportEditsAlone(compiler: Compiler, ownFolders: Set<string>, disk: Disk): void {
  const modified = [...(compiler.modifiedFiles ?? [])];
  const holdsEdit = touchedBy(modified.filter((path) => !ownFolders.has(path)));
  const isEcho = (path: string): boolean => ownFolders.has(path) && holdsEdit(path) && disk.realPath(path) === path;
  if (modified.some(isEcho)) compiler.modifiedFiles = new Set(modified.filter((path) => !isEcho(path)));
}

function keyOf({ compiler }: Compilation, module: Module): string {
  return `${PLUGIN} ${compiler.compilerPath} ${module.identifier()}`;
}

function outputFoldersOf(compiler: Compiler): string {
  return outputOf(compiler).otherFolders.join();
}
