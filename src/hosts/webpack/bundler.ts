/* What the loader can see of the program that runs it. */

import type { Compilation, Compiler, LoaderContext } from "webpack";
import { globError } from "../../model/errors";

export const PLUGIN = "glob-import-loader";

/** The outermost compiler. A worker of thread-loader has a plain record in its place, and Turbopack nothing. */
export function compilerOf({ _compiler }: LoaderContext<object>): Compiler | undefined {
  return _compiler?.hooks ? (_compiler.root ?? _compiler) : undefined;
}

/** The loader's compilation, and those that it is a child of. */
export function compilationsOf(loader: LoaderContext<object>): Compilation[] {
  const all: Compilation[] = [];
  for (let it = compilerOf(loader) && loader._compilation; it; it = it.compiler.parentCompilation) all.push(it);
  return all;
}

export function isTurbopack({ _module }: LoaderContext<object>): boolean {
  return (_module as { __reserved?: string } | undefined)?.__reserved === "TurbopackContext";
}

export function isRspack(compiler: Compiler): boolean {
  return "rspack" in compiler;
}

export function checkBundler(loader: LoaderContext<object>): void {
  if (typeof loader.getOptions !== "function") {
    throw globError(
      "glob-import-loader needs webpack 5 or Rspack. Upgrade webpack, or stay with glob-import-loader 1.2.0.",
    );
  }
}
