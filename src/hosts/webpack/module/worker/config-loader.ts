/* A loader that a worker has the main thread run, to reach the compiler. Its module's text is the answer. */

import type { LoaderContext, NormalModule } from "webpack";
import type { Search, SearchHost } from "../../../../model/host";
import type { OutputCheck } from "../../../../model/output";
import { run, wait } from "../../../../model/task";
import { predictMembers } from "../../../../pipeline/match";
import { createDisk } from "../../../../shared/disk";
import { getRootCompiler, isRspack, PLUGIN } from "../../bundler";
import { isOurLoader } from "../../chain";
import { getState } from "../../compiler/state";
import { writeTypes } from "../../compiler/declarations";
import { ANSWER_START, stampText, type Answer, type Question } from "./messages";

export async function configLoader(this: LoaderContext<Record<string, unknown>>): Promise<string> {
  this.cacheable(false);
  const compiler = getRootCompiler(this)!;
  const state = getState(compiler);
  const { resource, file, check, stamp, options } = JSON.parse(
    Buffer.from(this.resourceQuery.slice("?".length), "base64url").toString(),
  ) as Question;
  const owner = { file, key: `${PLUGIN} worker ${resource}` };
  const watchesBase = check !== undefined && compiler.watchMode && state.output.writesBelow(check);
  if (check) {
    const search = mirrorSearch(check, stamp, watchesBase ? check.folders : []);
    const kept = state.searches.add(owner, search, (reader) => reader as SearchHost);
    await run(kept.runOn(createDisk()));
  } else state.searches.begin(owner);
  if (options) await writeTypes(this, options);
  const given = getRuleOptions(this);
  // The rest of `resolve` holds plugins and regular expressions, which cannot be sent.
  const { alias, fallback, modules, extensions, extensionAlias, roots, tsconfig } = compiler.options.resolve;
  const answer: Answer = {
    closedFolders: state.output.closedFolders,
    resolve: { alias, fallback, modules, extensions, extensionAlias, roots, tsconfig },
    watchesBase,
    refusalMarker: state.output.refusalMarker,
    needsEachBuild: check !== undefined && state.output.needsEachBuild(check),
    functions: Object.keys(given).filter((name) => typeof given[name] === "function"),
  };
  return ANSWER_START + JSON.stringify(answer);
}

/** The options of the worker's loader, as the rule has them. Under webpack, those from a function in `use` have no `ident`. */
function getRuleOptions(loader: LoaderContext<Record<string, unknown>>): Record<string, unknown> {
  if (isRspack(loader._compiler!)) return loader.getOptions();
  const { loaders } = loader._compilation!.moduleGraph.getIssuer(loader._module!) as NormalModule;
  return Object(loaders.findLast((it) => isOurLoader({ path: it.loader }))?.options);
}

/** The worker's own search is out of reach. In its place, a match that comes or goes below `folders` starts a rebuild. */
function mirrorSearch(check: OutputCheck, stamp: string | undefined, folders: string[]): Search<string[] | undefined> {
  const { importer } = check.query;
  return {
    name: check.location,
    run({ disk, depend }) {
      depend("files", importer);
      // A worker asks nothing about a file that has lost its last glob, so a check holds only for the text that it came from.
      if (stampText(importer, disk) !== stamp) return wait(undefined);
      for (const folder of folders) depend("folders", folder);
      const members = folders.length > 0 ? predictMembers(check.query, disk, () => true) : [];
      return wait(members.map(({ file }) => file));
    },
    summarize: (files) => JSON.stringify(files ?? null),
    toOutputCheck: (files) => files && check,
  };
}
