/* The loader in a worker, of thread-loader or of webpack's own threads, where there is no compiler to ask. */

import { join } from "node:path";
import type { LoaderContext } from "webpack";
import type { Host } from "../../../model/host";
import { once } from "../../../model/memo";
import type { Options } from "../../../model/options";
import { writesNear } from "../../../model/output";
import { wait } from "../../../model/task";
import type { Answer, Question } from "./config-loader";

// This code runs from dist/bundle.js.
const CONFIG_LOADER = join(__dirname, "entries/config-loader.js");

/** The parts of a host that need the config. The main thread is asked for it at the first glob, and gives it to `onAnswer`. */
export function createWorkerHost(
  loader: LoaderContext<object>,
  options: Options,
  host: Host,
  onAnswer: (answer: Answer) => void,
): Pick<Host, "outputs" | "runSearch" | "checkOutput"> {
  const { resource } = loader;
  let config: Answer | undefined;
  const askForConfig = once(() =>
    askMainThread(loader, { resource, options: options.types ? options : undefined }).then((answer) =>
      onAnswer((config = answer)),
    ),
  );
  return {
    outputs: () => config?.outputs ?? [],
    *runSearch(search) {
      yield* wait(askForConfig());
      return yield* search.run(host);
    },
    async checkOutput({ folders }, createCheck) {
      const near = config!.outputs.filter((it) => writesNear(it, folders));
      if (near.length === 0) return;
      const check = createCheck();
      if (check.doubtful.length > 0 && !config!.isWatching) loader.cacheable(false);
      const matched = check.matched.filter((file) => near.some((it) => writesNear(it, [file])));
      await askMainThread(loader, { resource, check: { ...check, matched } });
    },
  };
}

function askMainThread(loader: LoaderContext<object>, question: Question): Promise<Answer> {
  const query = Buffer.from(JSON.stringify(question)).toString("base64url");
  return new Promise((resolve, reject) => {
    loader.loadModule(`!!${CONFIG_LOADER}!${CONFIG_LOADER}?${query}`, (error, source) =>
      error ? reject(error) : resolve(JSON.parse(Buffer.from(String(source).slice(2), "base64").toString())),
    );
  });
}
