/* A loader that a worker has the main thread run, to reach the compiler. Its module's text is the answer. */

import type { LoaderContext, NormalModule } from "webpack";
import type { Search, SearchHost } from "../../../../model/host";
import type { Options } from "../../../../model/options";
import type { OutputCheck } from "../../../../model/output";
import { run, wait } from "../../../../model/task";
import { findSources } from "../../../../pipeline/match";
import { createDisk } from "../../../../shared/disk";
import type { Build } from "../../../../shared/output";
import type { ResolveSettings } from "../../../../shared/resolve/settings";
import { getRootCompiler, isRspack, PLUGIN } from "../../bundler";
import { isOurLoader } from "../chain";
import { getState, type CompilerState } from "../../compiler/state";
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
  builds: Build[];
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
  const owner = { file, key: `${PLUGIN} worker ${resource}` };
  if (check) {
    const search = mirrorSearch(check, Boolean(needsWatching), state);
    const kept = state.searches.add(owner, search, (reader) => reader as SearchHost);
    await run(kept.runOn(createDisk()));
  } else state.searches.begin(owner);
  if (options) await writeTypes(this, options);
  const given = getRuleOptions(this);
  // The rest of `resolve` holds plugins and regular expressions, which cannot be sent.
  const { alias, fallback, modules, extensions, extensionAlias, roots, tsconfig } = compiler.options.resolve;
  const answer: Answer = {
    builds: state.output.builds(),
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

/** The worker's own search is out of reach. In its place, any source that comes or goes below its folders starts a rebuild. */
function mirrorSearch(check: OutputCheck, needsWatching: boolean, { output }: CompilerState): Search<string[]> {
  const folders = needsWatching ? check.folders : [];
  return {
    name: check.location,
    run({ disk, depend }) {
      for (const folder of folders) depend("folders", folder);
      return wait(folders.flatMap((folder) => findSources(folder, ["**/*"], disk, output)));
    },
    summarize: (files) => files.join("\0"),
    toOutputCheck: () => check,
  };
}
