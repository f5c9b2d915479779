/*
 * How webpack learns which importer to build again. A module depends on the outcome of its searches as it does on the
 * values of DefinePlugin. This fails safe: a module whose value is not set, as in a new process, is built again.
 */

import type { Compilation, Module } from "webpack";
import type { Searches } from "../../../../shared/searches";
import { PLUGIN } from "../../bundler";

/** Older versions of webpack 5 lack the hook `beforeSnapshot`, and 5.0 lacks `compiler.webpack` too. */
export function hasValueDependencies(compilation: Compilation): boolean {
  return compilation.compiler.webpack?.NormalModule.getCompilationHooks(compilation).beforeSnapshot !== undefined;
}

export function tieModulesToValues(compilation: Compilation, searches: Searches): void {
  const getValues = (file?: string): [name: string, digest: string][] =>
    searches.list(file).flatMap(({ owner, name, digest }) => (digest ? [[`${owner.key} ${name}`, digest]] : []));
  for (const [key, digest] of getValues()) compilation.valueCacheVersions.set(key, digest);
  const built: { buildInfo: NonNullable<Module["buildInfo"]>; files: Iterable<string> }[] = [];
  const { beforeSnapshot } = compilation.compiler.webpack.NormalModule.getCompilationHooks(compilation);
  beforeSnapshot.tap(PLUGIN, ({ buildInfo }) => {
    // The snapshot takes the list of files away.
    if (buildInfo) built.push({ buildInfo, files: buildInfo.fileDependencies ?? [] });
  });
  // `importModule()`, child compilers and ts-loader give a module the files of others as its dependencies, but not
  // their values. So each module gets the values of every file that it depends on, once all of those are built.
  compilation.hooks.finishModules.tap(PLUGIN, () => {
    for (const { buildInfo, files } of built.splice(0)) {
      for (const [key, digest] of [...files].flatMap((file) => getValues(file))) {
        buildInfo.valueDependencies ??= new Map();
        buildInfo.valueDependencies.set(key, digest);
      }
    }
  });
}
