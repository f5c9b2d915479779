/* What the loader can see of the program that runs it. */

import { isProxy } from "node:util/types";
import type { Compilation, Compiler, LoaderContext } from "webpack";
import { globError } from "../../model/errors";
import type { Reader } from "../../model/host";

/** What a loader gets as `this`. */
export type Loader = LoaderContext<object>;

interface CacheOptions {
  type?: string;
  cacheDirectory?: string;
  cacheLocation?: string;
  storage?: { directory?: string; location?: string };
}

export const PLUGIN = "glob-import-loader";

/**
 * Whether the loader runs in a worker, of thread-loader or of webpack's `experiments.threads`. Webpack gives its workers
 * proxies of the compiler and the module, and warns of any loader that reads from one.
 */
export function isInWorker(loader: Loader): boolean {
  return isProxy(loader._compiler) || "thread-loader" in loader;
}

/** The outermost compiler. A worker has a stand-in for it, and Turbopack nothing. */
export function getRootCompiler({ _compiler }: Loader): Compiler | undefined {
  if (isProxy(_compiler) || !_compiler?.hooks) return undefined;
  return _compiler.root ?? _compiler;
}

/** The loader's compilation, and those that it is a child of, the outermost last. */
export function getCompilations(loader: Loader): Compilation[] {
  const all: Compilation[] = [];
  for (let it = getRootCompiler(loader) && loader._compilation; it; it = it.compiler.parentCompilation) all.push(it);
  return all;
}

export function isTurbopack({ _compiler, _module }: Loader): boolean {
  return !_compiler && (_module as { __reserved?: string } | undefined)?.__reserved === "TurbopackContext";
}

export function isRspack(compiler: Compiler): boolean {
  return "rspack" in compiler;
}

/** Adds dependencies to a compilation as a whole, and to none of its modules. */
export function addToCompilation(compilation: Compilation): Reader["depend"] {
  const sets = {
    files: compilation.fileDependencies,
    folders: compilation.contextDependencies,
    missing: compilation.missingDependencies,
  };
  return (kind, path) => sets[kind].add(path);
}

export function checkBundler(loader: Loader): void {
  if (typeof loader.getOptions !== "function") {
    throw globError(
      "glob-import-loader needs webpack 5 or Rspack. Upgrade webpack, or stay with glob-import-loader 1.2.0.",
    );
  }
}

/** The settings of the bundler's caches, where they are not off. Rspack 1 has a second one among the experiments. */
export function listCaches({ cache, experiments }: Compiler["options"]): CacheOptions[] {
  return [cache, (experiments as { cache?: unknown }).cache].filter(Boolean) as CacheOptions[];
}

/** Whether the bundler keeps its modules for another process. */
export function hasPersistentCache({ options }: Compiler): boolean {
  return listCaches(options).some((it) => typeof it === "object" && it.type !== "memory");
}
