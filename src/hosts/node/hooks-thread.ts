/* The hooks of `module.register()`, which run in a thread of their own. */

import { writeSync } from "node:fs";
import type { InitializeHook, LoadHook } from "node:module";
import type { MessagePort } from "node:worker_threads";
import { formatWarning } from "../../model/errors";
import type { Options } from "../../model/options";
import { createExpander } from "./expander";
import type { Thread } from "./host";
import { ask } from "./questions";
import { hasGlobSite, readScript, type Script } from "./source";

export interface HooksData {
  options: Options;
  /** Where to ask, if the options could not all be sent. */
  port?: MessagePort;
  isUnderTsx: boolean;
}

const STANDARD_ERROR = 2;

let data: HooksData;

const THREAD: Thread = {
  isUnderTsx: () => data.isUnderTsx,
  // This thread's console goes by way of the program's, which may have ended before it prints.
  warn: (message) => writeSync(STANDARD_ERROR, `${formatWarning(message)}\n`),
};

export const initialize: InitializeHook<HooksData> = (given) => {
  data = given;
};

export const load: LoadHook = async (url, context, nextLoad) => {
  // If tsx is registered after us, its own hooks are loaded through this one.
  data.isUnderTsx ||= url.includes("/node_modules/tsx/");
  const loaded = await nextLoad(url, context);
  const script = readScript(url, loaded, data.options.directories);
  const code = script && (await expand(script));
  return code === undefined ? loaded : { ...loaded, source: code };
};

async function expand(script: Script): Promise<string | undefined> {
  const { options, port } = data;
  if (!port) return createExpander(options, THREAD)(script.source, script.file);
  // The program's thread may be blocked, so it is asked only where there is no other way.
  return hasGlobSite(script.source, script.file, options.directories) ? ask(port, script) : undefined;
}
