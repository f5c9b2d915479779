/* The option `types` under webpack, Rspack and Turbopack. */

import type { Compiler, LoaderContext } from "webpack";
import { globError } from "../../model/errors";
import { memo } from "../../model/memo";
import type { Options } from "../../model/options";
import { createStandaloneHost } from "../../shared/create-host";
import type { ResolveSettings } from "../../shared/resolve/settings";
import { keepTypesFresh, type FreshTypes } from "../../shared/types";
import { getRootCompiler, isTurbopack, PLUGIN } from "./bundler";
import { getState } from "./state";
import { getTurbopackResolveSettings } from "./turbopack";

const byTurbopackRoot = new Map<string, FreshTypes>();

/**
 * Starts on the first file of a build, and resolves once the declarations are written. `optionsByFile` has the options
 * that each script with a glob was built with, since another rule may give others.
 */
export async function writeTypes(loader: LoaderContext<object>, options: Options): Promise<void> {
  const compiler = getRootCompiler(loader);
  const { rootContext } = loader;
  if (compiler) {
    const state = getState(compiler);
    const { optionsByFile } = state;
    const file = await (state.types ??= startForCompiler(compiler, options, optionsByFile)).ready;
    // A build that is wholly cached runs no loader, and would not notice that the file is gone.
    if (file && !compiler.watchMode && optionsByFile.has(loader.resourcePath)) loader.addDependency(file);
  } else if (isTurbopack(loader)) {
    const start = (): FreshTypes =>
      keepTypesFresh({
        context: rootContext,
        types: options.types || true,
        watchOptions: process.env.NODE_ENV === "development" ? {} : undefined,
        optionsFor: () => options,
        createHost: (file, parts) =>
          createStandaloneHost({
            ...parts,
            options,
            configuration: () => getTurbopackResolveSettings(rootContext, file),
          }),
        outputs: () => [],
        warn: (message) => console.warn(`Warning: ${message}`),
      });
    await memo(byTurbopackRoot, rootContext, start).ready;
  }
}

function startForCompiler(compiler: Compiler, options: Options, optionsByFile: Map<string, Options>): FreshTypes {
  const optionsFor = (file: string): Options => optionsByFile.get(file) ?? options;
  const { outputs } = getState(compiler).output;
  const configuration = [compiler.options.resolve as ResolveSettings];
  const warnings: string[] = [];
  const types = keepTypesFresh({
    context: compiler.context,
    types: options.types || true,
    watchOptions: compiler.watchMode ? (compiler.watching?.watchOptions ?? {}) : undefined,
    optionsFor,
    createHost: (file, parts) => createStandaloneHost({ ...parts, options: optionsFor(file), configuration, outputs }),
    outputs,
    warn: (message) => warnings.push(message),
  });

  let knownOthers = 0;
  compiler.hooks.done.tapPromise({ name: PLUGIN, stage: -1000 }, async ({ compilation }) => {
    const others = [...optionsByFile.values()].filter((it) => it !== options).length;
    if (others !== knownOthers) await types.update();
    knownOthers = others;
    for (const warning of warnings.splice(0)) compilation.warnings.push(globError(warning));
    // The same compiler may be run again, and must then write the types again.
    if (!compiler.watchMode) getState(compiler).types = undefined;
  });
  return types;
}
