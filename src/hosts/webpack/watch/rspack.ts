/* How Rspack learns which importer to build again: it is told that the importer's file has changed. */

import type { Compilation, Compiler } from "webpack";
import type { FileSystem } from "../../../shared/disk";
import { PLUGIN } from "../bundler";
import { createWatchList, type Watcher } from "./list";

/**
 * Whether the watch list is safe. Not with the persistent cache, which would restore an importer with no record of its
 * lists. Not with the native watcher, which hears only of folders that modules depend on. Not in a child compiler,
 * whose plugin may cache its result.
 */
export function canWatchWithRspack({ compiler }: Compilation): boolean {
  const experiments = compiler.options.experiments as { cache?: unknown; nativeWatcher?: boolean };
  const isPersistent = [compiler.options.cache, experiments.cache].some(
    (cache) => typeof cache === "object" && (cache as { type?: string } | null)?.type !== "memory",
  );
  return !isPersistent && !experiments.nativeWatcher && !compiler.isChild();
}

export function watchWithRspack(compiler: Compiler, fs: FileSystem | undefined): Watcher {
  const list = createWatchList(compiler, fs, (file) => {
    compiler.modifiedFiles = new Set([...(compiler.modifiedFiles ?? []), file]);
  });
  const running = new WeakSet<object>();
  let passedOn: Compilation | undefined;
  function passOnDependencies(compilation: Compilation): void {
    if (compilation.compiler === compiler && compilation !== passedOn)
      list.passOnDependencies((passedOn = compilation));
  }
  // Rspack 1 has read the dependencies by `done`. Rspack 2 misses a tap on `afterCompile` from the running build.
  compiler.hooks.afterCompile.tap(PLUGIN, passOnDependencies);
  compiler.hooks.done.tap({ name: PLUGIN, stage: -2000 }, ({ compilation }) => passOnDependencies(compilation));
  return {
    list,
    add(loader, name, search) {
      const key = loader._module!.identifier();
      // The first search of a module's build replaces those of the build before.
      if (!running.has(loader)) list.forget(loader.resourcePath, key);
      running.add(loader);
      list.add(loader.resourcePath, key, name, search);
    },
  };
}
