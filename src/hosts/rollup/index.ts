/* The plugin for Rollup, Rolldown and tsdown. */

import { resolve } from "node:path";
import { warnInConsole } from "../../model/errors";
import { memo } from "../../model/memo";
import { checkOptions, type Options } from "../../model/options";
import type { InputOptions, OutputOptions, PluginContext } from "./api";
import { withChunkNames } from "./chunk-names";
import { BEFORE_OTHERS, createCore, NAME, readScript, toTransformResult, type Environment } from "./core";
import { createRollupHost, type Config } from "./host";
import { admitMarkers, excludesMarkers } from "./markers";
import { trackOutputs } from "./outputs";
import { isAboutOurQuestion } from "./resolve";
import { attemptExpansion, isData, restoreText, type Attempt } from "./text";
import { createDeclarationCheck, findCleaned, prepareTsdown } from "./tsdown";
import type { TsdownConfig } from "./tsdown/api";
import { toWatchOptions } from "./watch-options";

/** It fits the type `Plugin` of each of these tools, and needs none of them installed. */
export interface RollupPlugin {
  name: string;
}

export function globImports(given: Options = {}): RollupPlugin {
  const notes: string[] = [];
  const options = checkOptions(given, (message) => notes.push(message));
  /** Rollup's watcher asks for the options before each build. A config's list of outputs stays the same object. */
  const watched = new WeakMap<object, object[]>();

  const plugin = {
    name: NAME,
    api: { options },
    tsdownConfigResolved: (config: TsdownConfig): Promise<void> => prepareTsdown(config, plugin, options),
    // Several configs may share this plugin, so each gets one of its own.
    options(this: Pick<PluginContext, "warn" | "meta">, input: InputOptions): InputOptions {
      for (const note of notes.splice(0)) this.warn(note);
      const { watchMode = false, rolldownVersion } = this.meta;
      const config: Config = { input, root: resolve(input.cwd ?? "."), isRolldown: rolldownVersion !== undefined };
      const create = (): object[] => createConfigPlugins(options, config, watchMode);
      const own = watchMode && !config.isRolldown ? memo(watched, input.output!, create) : create();
      const watch = input.watch && { ...input.watch };
      if (watch) admitMarkers(watch);
      return { ...input, watch, plugins: [own, input.plugins] };
    },
  };
  return plugin;
}

function createConfigPlugins(options: Options, config: Config, isWatching: boolean): object[] {
  const { input, root, isRolldown } = config;
  const { chokidar, watcher, include } = input.watch || {};
  const watchOptions = isWatching ? toWatchOptions({ ...chokidar, ...watcher }, root) : undefined;
  // Rollup's watcher has read its settings before any plugin runs, so they may shut our markers out.
  const mayMissMarkers = !isRolldown && Boolean(include ?? chokidar?.ignored);
  const core = createCore(options, {
    getWatchOptions: () => watchOptions,
    ignoresMarkers: () => mayMissMarkers || excludesMarkers(input.watch || {}),
    warn: warnInConsole,
  });

  const checkDeclarations = createDeclarationCheck();
  const outputs = trackOutputs(config, core.listChecks);
  const environment: Environment = {
    name: "",
    isBundled: true,
    hidesConditions: !isRolldown,
    createHost: (file, parts) =>
      createRollupHost(file, config, options, { closedFolders: outputs.getClosedFolders(), ...parts }),
  };

  /** Of the modules that are between our two `transform` hooks. */
  const attempts = new Map<string, Attempt>();

  const main = {
    name: NAME,
    buildStart: {
      ...BEFORE_OTHERS,
      handler(this: PluginContext) {
        core.startLoading(this, environment);
        return core.startTypes({ root, closedFolders: outputs.getClosedFolders(), environment });
      },
    },
    onLog: (_level: string, { message }: { message: string }) => !isAboutOurQuestion(message),
    shouldTransformCachedModule: core.isCacheStale,
    transform: {
      order: "pre",
      async handler(this: PluginContext, source: string, id: string, meta?: { moduleType?: string }) {
        core.restartModule(environment, id);
        const module = readScript(id, source, options);
        if (!module || isData(this, id, meta?.moduleType)) return undefined;
        const host = core.createHost(this, environment, module);
        const attempt = await attemptExpansion(source, (warn) => core.expand(environment, module, { ...host, warn }));
        checkDeclarations(id, attempt);
        attempts.set(id, attempt);
        return toTransformResult(attempt.expansion);
      },
    },
    buildEnd(this: PluginContext, error?: Error) {
      core.endLoading(environment);
      const unsettled = [...attempts.values()];
      attempts.clear();
      // Another plugin has tripped over a glob that stayed as written, and our message says more.
      const mistake = error && unsettled.find((it) => it.mistake)?.mistake;
      if (mistake) this.warn(mistake.message);
      if (error) return;
      if (isWatching) core.dropLeftModules(this, environment);
      outputs.checkCleaning(findCleaned(input));
    },
    outputOptions(output: OutputOptions) {
      outputs.note(output);
      return withChunkNames(output, core.chunkNames);
    },
    generateBundle: { order: "post", handler: outputs.checkBundle },
    watchChange(id: string, { event }: { event: string }) {
      if (event === "delete") core.dropFile(id);
    },
    closeWatcher: core.stop,
  };

  function settle(this: PluginContext, code: string, id: string): object | undefined {
    const attempt = attempts.get(id);
    if (!attempt) return undefined;
    attempts.delete(id);
    const text = restoreText(code, id, attempt);
    if (text !== undefined) {
      core.restartModule(environment, id);
      return { code: text, map: { mappings: "" } };
    }
    for (const warning of attempt.warnings) this.warn(warning);
    if (attempt.mistake) throw attempt.mistake;
    return undefined;
  }

  return [main, { name: NAME, transform: { order: "post", handler: settle } }];
}

globImports.default = globImports;
