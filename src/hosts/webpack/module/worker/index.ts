/* The loader in a worker, of thread-loader or of webpack's own threads, where there is no compiler to ask. */

import { join } from "node:path";
import { promisify } from "node:util";
import { Problem } from "../../../../model/errors";
import type { Glob } from "../../../../model/glob";
import { createDependencies, listDependencies, type Host } from "../../../../model/host";
import { once } from "../../../../model/memo";
import type { Options } from "../../../../model/options";
import { wait } from "../../../../model/task";
import type { Loader } from "../../bundler";
import { listTimedPaths } from "../dependencies";
import { ANSWER_START, stampText, type Answer, type Question } from "./messages";

// This code runs from dist/bundle.js.
const CONFIG_LOADER = join(__dirname, "exports/config-loader.js");

let rspackProbe: Promise<boolean> | undefined;

/** A search needs the config. The main thread is asked for it at the first glob, and gives it to `onAnswer`. */
export function createWorkerSearch(
  loader: Loader,
  options: Options,
  host: Host,
  onAnswer: (answer: Answer) => void,
): Host["runSearch"] {
  const subject = { resource: loader.resource, file: loader.resourcePath };
  const ask = (question: Partial<Question>): Promise<Answer> => askMainThread(loader, { ...subject, ...question });
  const askForConfig = once(async () => {
    const answer = await ask({ options: options.types ? options : undefined });
    onAnswer(answer);
    return answer;
  });
  return function* (search) {
    const { closedFolders, functions } = yield* wait(askForConfig());
    const read = createDependencies();
    let mainThreadWatchesBase = false;
    try {
      const outcome = yield* search.run({ ...host, closedFolders, depend: (kind, path) => read[kind].add(path) });
      const glob = search.toGlob?.(outcome);
      if (glob) checkFunctions(functions, options, glob);
      const check = search.toOutputCheck?.(outcome);
      if (!check) return outcome;
      const answer = yield* wait(ask({ check, stamp: stampText(check.query.importer, host.disk) }));
      mainThreadWatchesBase = answer.watchesBase;
      if (answer.watchesBase || answer.needsEachBuild) loader.cacheable(false);
      if (answer.refusalMarker) host.depend("missing", answer.refusalMarker);
      return outcome;
    } finally {
      for (const [kind, path] of listDependencies(read))
        if (kind !== "folders" || !mainThreadWatchesBase) host.depend(kind, path);
      // cache-loader may stand before thread-loader, out of sight.
      for (const folder of read.folders.size > 0 ? listTimedPaths(read, host.disk) : [])
        host.depend(mainThreadWatchesBase ? "files" : "folders", folder);
    }
  };
}

/** Throws if the glob needs one of `functions`, the options that thread-loader has dropped. An attribute replaces its option. */
function checkFunctions(functions: string[], options: Options, { site, members }: Glob): void {
  const dropped = functions.filter((name) => !(name in options) && !(name in site.attributes));
  const isStyleSite = !("form" in site);
  const takesBanner = isStyleSite || site.form === "import";
  for (const name of dropped) {
    const refuse = (): never => {
      throw new Problem(
        `thread-loader runs this loader in a worker, which cannot be given the function in "${name}". Use a setting ` +
          `that is no function, such as "ignore", or exclude this file from thread-loader's rule.`,
        site,
      );
    };
    // Only the code that is emitted shows whether it needs a key.
    if (name === "key") {
      for (const member of members) Object.defineProperty(member, "key", { get: refuse, configurable: true });
    } else if (name !== "banner" || takesBanner) {
      refuse();
    }
  }
}

/** A worker can only have the main thread build a module. So the question goes in a request, for our config loader. */
async function askMainThread(loader: Loader, question: Question): Promise<Answer> {
  const query = Buffer.from(JSON.stringify(question)).toString("base64url");
  // The file is not read, so any that exists will do.
  const resource = `${CONFIG_LOADER}?${query}`;
  if (await isUnderRspack(loader)) {
    // By its `ident`, Rspack gives the other loader the very options object of our rule.
    const { ident } = loader.loaders[loader.loaderIndex];
    const options = ident ? `??${ident}` : "";
    return loader.importModule(`!!${CONFIG_LOADER}${options}!${resource}`);
  }
  // Webpack's importModule() would keep the importer out of the cache.
  const source = String(await promisify(loader.loadModule)(`!!${CONFIG_LOADER}!${resource}`));
  return JSON.parse(source.slice(ANSWER_START.length));
}

/**
 * thread-loader offers loadModule() under Rspack too, where a call ends the build's process. It does not tell a worker
 * its bundler, but only webpack's resolver gives `details` of a failure.
 */
function isUnderRspack(loader: Loader): Promise<boolean> {
  if (!("thread-loader" in loader)) return Promise.resolve(false);
  rspackProbe ??= new Promise((done) => loader.resolve(__dirname, "./absent", (error) => done(!error?.details)));
  return rspackProbe;
}

/** Rspack cannot read the error that a loader fails with under thread-loader, but shows one that it emits. */
export async function reportFailure(loader: Loader, error: Error): Promise<{ code: string; map?: never }> {
  if (!(await isUnderRspack(loader))) throw error;
  loader.emitError(error);
  return { code: "" };
}
