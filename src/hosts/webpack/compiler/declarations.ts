/* The option `types` under webpack, Rspack and Turbopack. It writes what the command writes, whatever is built. */

import { isDeepStrictEqual } from "node:util";
import { globError, warnInConsole } from "../../../model/errors";
import { getLanguage, isScript } from "../../../model/language";
import { createBoundedStore, memo } from "../../../model/memo";
import type { Options } from "../../../model/options";
import type { ExpandContext } from "../../../model/source-file";
import { keepTypesFresh, type FreshTypes } from "../../../shared/declarations";
import { getRootCompiler, hasPersistentCache, isTurbopack, PLUGIN, type Loader } from "../bundler";
import { configureFile, type FileConfig } from "../rules";
import { hasSiblings } from "./output/siblings";
import { getWatchOptions } from "./watch";
import { getSiblings, getState, type CompilerState } from "./state";
import { getTurbopackResolveSettings } from "../resolver";

const byTurbopackRoot = createBoundedStore<string, FreshTypes>();

/** Starts on the first file of a build, and resolves once the declarations are written. */
export async function writeTypes(loader: Loader, options: Options): Promise<void> {
  const compiler = getRootCompiler(loader);
  if (compiler) {
    const state = getState(compiler);
    state.types ??= startForCompiler(state, options);
    const { types } = state;
    // A build that is wholly cached runs no loader, so one script stays out of the cache.
    const language = getLanguage(loader.resourcePath, loader.resourceQuery);
    const mayBeWhollyCached = !compiler.watchMode && hasPersistentCache(compiler);
    const canAnchor = language !== undefined && isScript(language);
    if (mayBeWhollyCached && canAnchor && !types.isAnchored) {
      types.isAnchored = true;
      loader.cacheable(false);
    }
    await types.ready;
  } else if (isTurbopack(loader)) {
    await memo(byTurbopackRoot, loader.rootContext, () => startForTurbopack(loader.rootContext, options)).ready;
  }
}

/** The configs that give a file to this loader. If none does, each of them with the `fallback` options. */
export function getConfiguredSetups(
  file: string,
  configs: FileConfig[],
  fallback: object,
  parts: Parameters<typeof configureFile>[3],
): ExpandContext[] {
  const ruled = configs.filter((it) => it.options);
  return (ruled.length > 0 ? ruled : configs).map((config) => configureFile(file, config, fallback, parts));
}

function startForTurbopack(context: string, options: Options): FreshTypes {
  return keepTypesFresh({
    context,
    types: options.types || true,
    watchOptions: process.env.NODE_ENV === "development" ? {} : undefined,
    getSetups: (file, reader) =>
      getConfiguredSetups(file, [{ resolve: getTurbopackResolveSettings(context, file) }], options, reader),
    warn: warnInConsole,
  });
}

function startForCompiler(state: CompilerState, options: Options): FreshTypes {
  const { compiler } = state;
  const { closedFolders } = state.output;
  const getStates = (): CompilerState[] => [state, ...getSiblings(compiler)];
  // An inline loader has no rule, and Rspack's rules may be unreadable.
  const getConfigs = (file: string): FileConfig[] =>
    getStates().map(({ getFileConfig, optionsByFile }) => {
      const config = getFileConfig(file);
      return { ...config, options: config.options ?? optionsByFile.get(file) };
    });
  const warnings: string[] = [];
  let hasBuilt = false;
  const types = keepTypesFresh({
    context: compiler.context,
    types: options.types || true,
    watchOptions: compiler.watchMode ? (getWatchOptions(compiler) ?? {}) : undefined,
    getSetups: (file, reader) => getConfiguredSetups(file, getConfigs(file), options, { ...reader, closedFolders }),
    expectsSiblings: () => hasSiblings(compiler) && !hasBuilt,
    closedFolders,
    warn: (message) => warnings.push(message),
  });

  // ts-loader reads the declarations again in this hook, and would check a new match against the old ones.
  compiler.hooks.watchRun.tapPromise({ name: PLUGIN, stage: -1000 }, async () => {
    if (state.types === types) await types.check?.();
  });

  /** What only the build can show: the files that have options from no rule, and the other configs. */
  function readFindings(): { unruledFiles: number; siblings: number } {
    const isUnruled = (file: string, own: Options): boolean => own !== options && !state.getFileConfig(file).options;
    const unruled = [...state.optionsByFile].filter(([file, own]) => isUnruled(file, own));
    return { unruledFiles: unruled.length, siblings: getSiblings(compiler).length };
  }

  let writtenWith = { unruledFiles: 0, siblings: 0 };
  compiler.hooks.done.tapPromise({ name: PLUGIN, stage: -1000 }, async ({ compilation }) => {
    if (state.types !== types || compilation.needAdditionalPass) return;
    hasBuilt = true;
    const findings = readFindings();
    if (!isDeepStrictEqual(findings, writtenWith)) await types.update();
    writtenWith = findings;
    for (const warning of warnings.splice(0)) compilation.warnings.push(globError(warning));
    // The same compiler may be run again, and must then write the types again.
    if (!compiler.watchMode) state.types = undefined;
  });
  return types;
}
