/* ts-loader checks the types of a whole project, and so reads files by itself, past the loaders before it. */

import { readFile } from "node:fs";
import { resolve } from "node:path";
import type { Compilation, Compiler } from "webpack";
import { globError } from "../../../../../model/errors";
import { withoutBom } from "../../../../../model/language";
import { memo, memoize } from "../../../../../model/memo";
import type { Options } from "../../../../../model/options";
import { readTsconfigs } from "../../../../../shared/resolve/tsconfig";
import { getCompilations, getRootCompiler, PLUGIN, type Loader } from "../../../bundler";
import { getState } from "../../../compiler/state";
import { getLoaderOptions, isOurLoader } from "../../../chain";
import type { TsLoaderOptions } from "../../../chain/next-tool";
import { awaitInstance, type Instance } from "./internals";
import { createProjectExpander, type ProjectExpander } from "./project";

const TS_LOADER = /[\\/]ts-loader[^\\/]*[\\/](?:dist[\\/])?index\.js$/;

/** What expands the files of each of a compiler's instances of ts-loader. */
const getExpanders = memoize<Compiler, WeakMap<Instance, ProjectExpander>>(() => new WeakMap(), new WeakMap());

/**
 * Prepares for a ts-loader that runs after ours and checks types. Any earlier loader trips it up, so this is done also
 * for a file with no glob.
 */
export function prepareForTsLoader(loader: Loader, options: Options): void {
  const index = loader.loaders.findLastIndex(({ path }, at) => at < loader.loaderIndex && TS_LOADER.test(path));
  if (index < 0) return;
  const { transpileOnly, happyPackMode, projectReferences } = getLoaderOptions<TsLoaderOptions>(loader.loaders[index]);
  const compiler = getRootCompiler(loader);
  const checksTypes = !transpileOnly && !happyPackMode;
  if (checksTypes) answerRereads(loader);
  const readsProject = checksTypes || projectReferences;
  if (!compiler || !readsProject) return;
  const { path, options: own } = loader.loaders[index];
  awaitInstance(loader, path, (instance, updateFile) => {
    const state = getState(compiler);
    if (state.optionsByFile.has(loader.resourcePath)) checkReferences(loader, index, instance);
    if (instance.loaderOptions.transpileOnly) return;
    const project = memo(getExpanders(compiler), instance, () => {
      const setup = { ...state, closedFolders: state.output.closedFolders, tsLoader: { path, options: own }, options };
      return expandBeforeEachCheck(createProjectExpander(instance, updateFile, setup), loader);
    });
    project.beforeEmit(getCompilations(loader).at(-1)!);
    // This module may be built before the first glob is met, and import its file.
    if (compiler.watchMode) state.follow(loader._compilation!);
    else if (compiler.options.cache) dependOnImportedGlobs(loader, project);
  });
}

/** A rebuild may emit nothing, and ts-loader still checks the types. */
function expandBeforeEachCheck(project: ProjectExpander, loader: Loader): ProjectExpander {
  const follow = (it: Compilation): void => it.hooks.finishModules.tapPromise(PLUGIN, () => project.beforeCheck(it));
  follow(loader._compilation!);
  loader._compiler!.hooks.thisCompilation.tap(PLUGIN, follow);
  return project;
}

/** ts-loader has a module depend on the files that it imports. One with a glob changes with its list, as it would by hand. */
function dependOnImportedGlobs(loader: Loader, project: ProjectExpander): void {
  const { addDependency } = loader;
  loader.addDependency = (file) => {
    addDependency.call(loader, file);
    for (const folder of project.foldersOf(file)) loader.addContextDependency(folder);
  };
}

/** ts-loader builds a referenced project from the disk, whatever text it is handed. */
function checkReferences(loader: Loader, tsLoaderIndex: number, { loaderOptions, configFilePath }: Instance): void {
  if (!loaderOptions.projectReferences || !configFilePath) return;
  const runsAfterTsLoader = loader.loaders.slice(0, tsLoaderIndex).some(isOurLoader);
  if (runsAfterTsLoader) return;
  const [, ...referenced] = readTsconfigs(resolve(configFilePath));
  const project = referenced.find((it) => it.includes(loader.resourcePath));
  if (!project) return;
  const message =
    `${loader.resourcePath}: with projectReferences, ts-loader builds ${project.path} from the disk, so this file's glob is ` +
    'not expanded. Give this loader\'s rule for these files enforce: "post", and run "glob-import-loader types" in that project.';
  loader.emitError(globError(message));
}

/**
 * Before a rebuild, ts-loader asks for each changed file as the earlier loaders leave it, by `loadModule()` on the
 * context of a build that has ended. Webpack 5.114 refuses that, and Rspack lacks the method. So the request goes on
 * without this loader, and if no other is left, it is answered from the disk, as it would be with no rule.
 */
function answerRereads(loader: Loader): void {
  const { loadModule, loaders, loaderIndex } = loader;
  const ours = `!${loaders[loaderIndex].request}!`;
  loader.loadModule = (given, done) => {
    const isReread = /^!![^!]*stringify-loader\.js!/.test(given);
    const request = isReread ? given.replace(ours, "!") : given;
    // The file, if no loader but stringify-loader is left in the request.
    const file = isReread && /^!![^!]*!([^!]*)$/.exec(request)?.[1];
    if (!file) return loadModule(request, done);
    // ts-loader takes a file that is gone for an empty one.
    readFile(file, "utf8", (_error, text = "") => done(null, JSON.stringify(withoutBom(text))));
  };
}
