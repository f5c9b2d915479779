/* Globs under Node alone, by its hooks for loading modules. */

import Module, { type LoadFnOutput } from "node:module";
import { globError, warnInConsole } from "../../model/errors";
import { workerThreads } from "../../model/libraries";
import { checkOptions, type Options } from "../../model/options";
import { keepTypesFresh } from "../../shared/declarations";
import { createExpander, type Expander } from "./expander";
import { createNodeHost, isUnderTsx, type Thread } from "./host";
import { hookImport, hookRequire } from "./older-hooks";
import { readScript } from "./source";
import { reachTsx } from "./tsx";

type SyncLoadHook = (
  url: string,
  context: object,
  next: (url: string, context: object) => LoadFnOutput,
) => LoadFnOutput;

/** The first minor and patch of each major version in which `registerHooks()` does not break `require()` of an ES module. */
const SOUND_FROM: Record<number, [minor: number, patch: number]> = { 22: [22, 3], 24: [11, 1], 25: [1, 0] };

const THREAD: Thread = { isUnderTsx, warn: warnInConsole };

let isRegistered = false;

/** From now on, the scripts that this thread loads may hold globs. */
export function register(given: Options = {}): void {
  if (!hasSoundHooks() && isInHooksThread()) return;
  if (isRegistered && Object.keys(given).length === 0) return;
  if (isRegistered)
    throw globError("glob-import-loader is registered already. Call register(options) once, in place of /register.");
  const options = checkOptions(given, warnInConsole);
  isRegistered = true;

  const expand = createExpander(options, THREAD);
  reachTsx(expand);
  if (hasSoundHooks()) {
    hookLoad(expand, options.directories);
  } else {
    hookImport(expand, options);
    hookRequire(expand, options.directories);
  }
  if (options.types && workerThreads().isMainThread) writeTypes(options, options.types);
}

/** `--require` also runs in the thread of `module.register()`, which must not start another. */
function isInHooksThread(): boolean {
  const { isMainThread, parentPort } = workerThreads();
  return !isMainThread && !parentPort;
}

function hasSoundHooks(): boolean {
  const [major, minor, patch] = process.versions.node.split(".").map(Number);
  if (!(major in SOUND_FROM)) return major > 25;
  const [firstMinor, firstPatch] = SOUND_FROM[major];
  return minor > firstMinor || (minor === firstMinor && patch >= firstPatch);
}

function hookLoad(expand: Expander, directories: boolean | undefined): void {
  const { registerHooks } = Module as unknown as { registerHooks(hooks: { load: SyncLoadHook }): void };
  registerHooks({
    load(url, context, nextLoad) {
      const loaded = nextLoad(url, context);
      const script = readScript(url, loaded, directories);
      const code = script && expand(script.source, script.file);
      return code === undefined ? loaded : { ...loaded, source: code };
    },
  });
}

function writeTypes(options: Options, types: true | string): void {
  keepTypesFresh({
    context: process.cwd(),
    types,
    getSetups: (file) => [{ options, host: createNodeHost(file, options, THREAD) }],
    warn: warnInConsole,
  });
}
