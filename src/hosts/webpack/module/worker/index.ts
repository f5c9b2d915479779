/* The loader in a worker, of thread-loader or of webpack's own threads, where there is no compiler to ask. */

import { join } from "node:path";
import type { LoaderContext } from "webpack";
import { Problem } from "../../../../model/errors";
import { createDependencies, listDependencies, type Host } from "../../../../model/host";
import { once } from "../../../../model/memo";
import type { Options } from "../../../../model/options";
import { writesBelow, writesNear, type OutputCheck } from "../../../../model/output";
import { wait } from "../../../../model/task";
import { listTimedPaths } from "../dependencies";
import type { Answer, Question } from "./config-loader";

// This code runs from dist/bundle.js.
const CONFIG_LOADER = join(__dirname, "exports/config-loader.js");

/** The parts of a host that need the config. The main thread is asked for it at the first glob, and gives it to `onAnswer`. */
export function createWorkerHost(
  loader: LoaderContext<object>,
  options: Options,
  host: Host,
  onAnswer: (answer: Answer) => void,
): Pick<Host, "outputs" | "runSearch"> {
  const subject = { resource: loader.resource, file: loader.resourcePath };
  const { ident } = loader.loaders[loader.loaderIndex];
  const ask = (question: Partial<Question>): Promise<Answer> =>
    askMainThread(loader, ident, { ...subject, ...question });
  let config: Answer | undefined;
  const askForConfig = once(() =>
    ask({ options: options.types ? options : undefined }).then((it) => onAnswer((config = it))),
  );
  const outputs = (): Answer["outputs"] => config?.outputs ?? [];
  return {
    outputs,
    *runSearch(search) {
      yield* wait(askForConfig());
      const read = createDependencies();
      let check: OutputCheck | undefined;
      let needsWatching = false;
      try {
        const outcome = yield* search.run({ ...host, outputs, depend: (kind, path) => read[kind].add(path) });
        if (outcome !== undefined) checkFunctions(config!.functions, options);
        check = search.toOutputCheck?.(outcome);
        if (!check || !outputs().some((it) => writesNear(it, check!.folders))) return outcome;
        // The bundler's watcher would take each build's output for a change. So the module is built whenever anything is.
        needsWatching = config!.isWatching && writesBelow(outputs(), check);
        if (needsWatching || (!config!.isWatching && (check.doubtful.length > 0 || outputs()[0].written)))
          loader.cacheable(false);
        const matched = check.matched.filter((file) => outputs().some((it) => writesNear(it, [file])));
        yield* wait(ask({ check: { ...check, matched }, needsWatching }));
        return outcome;
      } finally {
        for (const [kind, path] of listDependencies(read))
          if (kind !== "folders" || !needsWatching) host.depend(kind, path);
        // cache-loader may stand before thread-loader, out of sight.
        for (const folder of read.folders.size > 0 ? listTimedPaths(read, host.disk) : [])
          host.depend(needsWatching ? "files" : "folders", folder);
      }
    },
  };
}

function checkFunctions(functions: string[], options: Options): void {
  const lost = functions.filter((name) => !(name in options));
  if (lost.length === 0) return;
  throw new Problem(
    `thread-loader runs this loader in a worker, which cannot be given the function in "${lost.join('", "')}". Use a setting ` +
      `that is no function, such as "ignore", or exclude this file from thread-loader's rule.`,
  );
}

/** By its `ident`, webpack gives the other loader the very options object of our rule. */
function askMainThread(
  loader: LoaderContext<object>,
  ident: string | null | undefined,
  question: Question,
): Promise<Answer> {
  const query = Buffer.from(JSON.stringify(question)).toString("base64url");
  return new Promise((resolve, reject) => {
    loader.loadModule(`!!${CONFIG_LOADER}${ident ? `??${ident}` : ""}!${CONFIG_LOADER}?${query}`, (error, source) =>
      error ? reject(error) : resolve(JSON.parse(Buffer.from(String(source).slice(2), "base64").toString())),
    );
  });
}
