/* A loader that a worker has the main thread run, to reach the compiler. Its module's text is the answer. */

import nodeFs from "node:fs";
import type { LoaderContext, NormalModule } from "webpack";
import type { Search } from "../../../../model/host";
import type { Options } from "../../../../model/options";
import type { BuildOutput, OutputCheck } from "../../../../model/output";
import { run, wait } from "../../../../model/task";
import { findSources } from "../../../../pipeline/match";
import { createStandaloneHost } from "../../../../shared/create-host";
import { createDisk } from "../../../../shared/disk";
import type { ResolveSettings } from "../../../../shared/resolve/settings";
import { createKeptSearch, type SearchHostFactory } from "../../../../shared/watch";
import { getCompilations, getRootCompiler, isRspack, PLUGIN } from "../../bundler";
import { isOurLoader } from "../chain";
import { getState, getWatcher, type CompilerState } from "../../compiler/state";
import { writeTypes } from "../../compiler/declarations";

/**
 * With `check`, the main thread keeps it for the end of the build. Without, it drops the earlier checks of `resource`.
 */
export interface Question {
  resource: string;
  file: string;
  check?: OutputCheck;
  /** The check's folders hold output, so the main thread is to watch them. */
  needsWatching?: boolean;
  /** The loader's options, if they ask for `types`. */
  options?: Options;
}

export interface Answer {
  outputs: BuildOutput[];
  resolve: ResolveSettings;
  isWatching: boolean;
  /** The options that are functions. thread-loader drops those on their way to a worker. */
  functions: string[];
}

export async function configLoader(this: LoaderContext<Record<string, unknown>>): Promise<string> {
  this.cacheable(false);
  const compiler = getRootCompiler(this)!;
  const state = getState(compiler);
  const { resource, file, check, needsWatching, options } = JSON.parse(
    Buffer.from(this.resourceQuery.slice(1), "base64url").toString(),
  ) as Question;
  if (check) state.output.add({ name: resource, file }, () => check, getCompilations(this).at(-1)!);
  else state.output.forget(resource);
  if (needsWatching) await watchSources(state, file, check!.folders);
  if (options) await writeTypes(this, options);
  const given = getRuleOptions(this);
  // The rest of `resolve` holds plugins and regular expressions, which cannot be sent.
  const { alias, fallback, modules, extensions, extensionAlias, roots, tsconfig } = compiler.options.resolve;
  const answer: Answer = {
    outputs: state.output.outputs(),
    resolve: { alias, fallback, modules, extensions, extensionAlias, roots, tsconfig },
    isWatching: compiler.watchMode,
    functions: Object.keys(given).filter((name) => typeof given[name] === "function"),
  };
  return `module.exports = ${JSON.stringify(answer)}`;
}

/** The options of the worker's loader, as the rule has them. Under webpack, those from a function in `use` have no `ident`. */
function getRuleOptions(loader: LoaderContext<Record<string, unknown>>): Record<string, unknown> {
  if (isRspack(loader._compiler!)) return loader.getOptions();
  const { loaders } = loader._compilation!.moduleGraph.getIssuer(loader._module!) as NormalModule;
  return Object(loaders.findLast((it) => isOurLoader({ path: it.loader }))?.options);
}

/** The worker's own search is out of reach, so any source that comes or goes below its folders starts a rebuild. */
async function watchSources(state: CompilerState, file: string, folders: string[]): Promise<void> {
  const search: Search<string[]> = {
    name: folders.join(),
    inputs: [],
    run({ disk, depend }) {
      for (const folder of folders) depend("folders", folder);
      return wait(folders.flatMap((folder) => findSources(folder, ["**/*"], disk, state.output.outputs())));
    },
    summarize: (files) => files.join("\0"),
  };
  const createHost: SearchHostFactory = (disk, depend) =>
    createStandaloneHost({ disk, depend, options: {}, warn: () => undefined });
  const kept = createKeptSearch(search, createDisk(), createHost, nodeFs);
  await run(kept.runOn(kept.disk));
  getWatcher(state)?.keep({ file, key: `${PLUGIN} worker ${file}` }, kept, []);
}
