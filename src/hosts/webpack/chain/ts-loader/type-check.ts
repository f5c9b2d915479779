/*
 * ts-loader reads from the disk each file that has not come through the loaders in this process: one that the bundler
 * has cached, and one that the tsconfig includes but nothing imports. Their globs are expanded just before the check.
 */

import { createRequire } from "node:module";
import { dirname, normalize } from "node:path";
import type { Compilation, Compiler, LoaderContext } from "webpack";
import { isGlobError } from "../../../../model/errors";
import { getLanguage, isScript } from "../../../../model/language";
import { memo } from "../../../../model/memo";
import type { Options } from "../../../../model/options";
import { run } from "../../../../model/task";
import { expandSource } from "../../../../pipeline/expand";
import { mayHoldGlob } from "../../../../pipeline/scan";
import { createStandaloneHost } from "../../../../shared/create-host";
import type { ResolveSettings } from "../../../../shared/resolve/settings";
import { getRootCompiler, PLUGIN } from "../../bundler";
import { getState } from "../../state";
import type { ChainedLoader } from "../index";
import { describeNextTool } from "../next-tool";

interface ProjectFile {
  fileName: string;
  text?: string;
}

/** The parts of ts-loader's state for one tsconfig that we use. */
interface Instance {
  files: Map<string, ProjectFile>;
  otherFiles: Map<string, ProjectFile>;
  loaderOptions: { transpileOnly?: boolean };
}

interface TsLoaderInternals {
  getTypeScriptInstance(options: object, loader: object): { instance?: Instance };
  updateFileWithText(instance: Instance, key: string, path: string, text: () => string): void;
}

/** The loader contexts on their way to ts-loader, each with what to do once its instance is known. */
const awaitingInstance = new WeakMap<object, (instance: Instance) => void>();
const internalsByPath = new Map<string, TsLoaderInternals | undefined>();
const followedInstances = new WeakSet<Instance>();

export function expandBeforeTypeCheck(loader: LoaderContext<object>, index: number, options: Options): void {
  const compiler = getRootCompiler(loader);
  const { path, options: own } = loader.loaders[index];
  const internals = memo(internalsByPath, path, () => observeInstances(path));
  if (!compiler || !internals) return;
  awaitingInstance.set(loader, (instance) => {
    if (instance.loaderOptions.transpileOnly || followedInstances.has(instance)) return;
    followedInstances.add(instance);
    const expandAll = createProjectExpander(instance, internals, compiler, { path, options: own }, options);
    const follow = ({ hooks }: Compilation): void => hooks.finishModules.tapPromise(PLUGIN, expandAll);
    follow(loader._compilation!);
    loader._compiler!.hooks.thisCompilation.tap(PLUGIN, follow);
  });
}

/** With a ts-loader that lacks these internals, such a file gets TypeScript's own error for an unknown module. */
function observeInstances(tsLoader: string): TsLoaderInternals | undefined {
  const load = createRequire(tsLoader);
  const folder = dirname(tsLoader).endsWith("dist") ? "." : "./dist";
  try {
    const instances = load(`${folder}/instances`) as TsLoaderInternals;
    const { updateFileWithText } = load(`${folder}/servicesHost`) as TsLoaderInternals;
    const { getTypeScriptInstance } = instances;
    if (!getTypeScriptInstance || !updateFileWithText) return undefined;
    instances.getTypeScriptInstance = (options, loader) => {
      const result = getTypeScriptInstance(options, loader);
      if (result.instance) awaitingInstance.get(loader)?.(result.instance);
      return result;
    };
    return { getTypeScriptInstance, updateFileWithText };
  } catch {
    return undefined;
  }
}

function createProjectExpander(
  instance: Instance,
  { updateFileWithText }: TsLoaderInternals,
  compiler: Compiler,
  tsLoader: ChainedLoader,
  options: Options,
): () => Promise<void> {
  /** For each file, the text that we last saw or put there, and the unexpanded source if that may hold a glob. */
  const known = new WeakMap<ProjectFile, { text: string; source?: string }>();
  return async () => {
    const host = createStandaloneHost({
      options,
      configuration: [compiler.options.resolve as ResolveSettings],
      outputs: getState(compiler).output.outputs,
      depend: () => undefined,
      warn: () => undefined,
    });
    for (const [key, file] of [...instance.files, ...instance.otherFiles]) {
      const { fileName, text = "" } = file;
      const language = getLanguage(fileName);
      if (!language || !isScript(language) || /\.d\.\w+$|[\\/]node_modules[\\/]/.test(fileName)) continue;
      const last = known.get(file);
      const source =
        last?.text === text ? last.source : mayHoldGlob(text, language, options.directories) ? text : undefined;
      known.set(file, { text, source });
      if (source === undefined) continue;

      const input = { source, file: normalize(fileName), language, typeChecked: language !== "js" };
      const nextTool = describeNextTool("esm", [tsLoader], { resourcePath: input.file });
      try {
        const code = (await run(expandSource(input, options, { ...host, nextTool: () => nextTool })))?.code ?? source;
        updateFileWithText(instance, key, fileName, () => code);
        known.set(file, { text: code, source });
      } catch (error) {
        // For a file in the bundle, the loader reports this error. For any other, TypeScript reports an unknown module.
        if (!isGlobError(error)) throw error;
      }
    }
  };
}
