/*
 * How webpack learns which importer to build again. A module depends on the outcome of its searches as it does on the
 * values of DefinePlugin. This fails safe: a module whose value is not set, as in a new process, is built again.
 */

import type { Compilation, Compiler, Module, NormalModule } from "webpack";
import type { FileSystem } from "../../../shared/disk";
import { getCompilations, PLUGIN } from "../bundler";
import { createWatchList, type Watcher } from "./list";

/** Older versions of webpack 5 lack the hook `beforeSnapshot`, and 5.0 lacks `compiler.webpack` too. */
export function canWatchWithWebpack(compilation: Compilation): boolean {
  return compilation.compiler.webpack?.NormalModule.getCompilationHooks(compilation).beforeSnapshot !== undefined;
}

export function watchWithWebpack(compiler: Compiler, fs: FileSystem | undefined): Watcher {
  const list = createWatchList(compiler, fs);
  const followed = new WeakSet<Compilation>();

  function tapCompilation(compilation: Compilation): void {
    if (followed.has(compilation)) return;
    followed.add(compilation);
    for (const file of list.files()) {
      for (const [key, { digest }] of list.searchesOf(file)) compilation.valueCacheVersions.set(key, digest);
    }
    compilation.hooks.buildModule.tap(PLUGIN, (module) => {
      const file = (module as NormalModule).resourceResolveData?.path;
      if (file) list.forget(file, getValueKey(compilation, module));
    });
    // `importModule()` and child compilers pass file dependencies on to the module that uses them, but no value
    // dependencies. So each module gets the values of every file that it depends on.
    compiler.webpack.NormalModule.getCompilationHooks(compilation).beforeSnapshot.tap(PLUGIN, ({ buildInfo }) => {
      for (const file of buildInfo!.fileDependencies ?? []) {
        for (const [key, { digest }] of list.searchesOf(file)) {
          (buildInfo!.valueDependencies ??= new Map()).set(key, digest);
        }
      }
    });
    // html-webpack-plugin keeps the result of its child compiler by a snapshot of the child's dependencies, so a child
    // gets them too. The child of mini-css-extract-plugin belongs to a module, which has the values.
    if (compilation.compiler.name?.startsWith("mini-css-extract-plugin")) return;
    compilation.hooks.afterSeal.tap(PLUGIN, () => list.passOnDependencies(compilation));
  }

  compiler.hooks.compilation.tap(PLUGIN, tapCompilation);
  return {
    list,
    add(loader, name, search) {
      getCompilations(loader).forEach(tapCompilation);
      list.add(loader.resourcePath, getValueKey(loader._compilation!, loader._module!), name, search);
    },
    findRerun: (loader, name) => list.findStale(getValueKey(loader._compilation!, loader._module!), name),
  };
}

function getValueKey({ compiler }: Compilation, module: Module): string {
  return `${PLUGIN} ${compiler.compilerPath} ${module.identifier()}`;
}
