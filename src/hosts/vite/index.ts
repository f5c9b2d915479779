/* The plugin for Vite and Vitest: the core in `../rollup`, and what Vite adds to Rollup. */

import { isAbsolute, resolve } from "node:path";
import type { Plugin, ResolvedConfig, ViteDevServer } from "vite" with { "resolution-mode": "import" };
import type { ClosedFolder } from "../../model/glob";
import { getLanguage, hasPartials, type Language } from "../../model/language";
import { checkOptions, type Options } from "../../model/options";
import { run } from "../../model/task";
import { expandFile, type Expansion } from "../../pipeline/expand";
import { mayHoldGlob } from "../../pipeline/scan";
import type { WatchOptions } from "../../shared/searches";
import { withChunkNames } from "../rollup/chunk-names";
import {
  BEFORE_OTHERS,
  createCore,
  NAME,
  toTransformResult,
  type Core,
  type Environment,
  type Module,
} from "../rollup/core";
import { configureScan } from "./dependency-scan";
import { getEnvironment, type EnvironmentContext } from "./environment";
import { createViteHost } from "./host";
import { guardViteOutput, readViteClosedFolders } from "./output";
import { createStylesheets } from "./stylesheets";
import { admitViteMarkers, excludesViteMarkers, getWatchOptions, isClosed, rebuildInDevServer } from "./watch";

// With one of these queries, a module is the file's text or its URL, and not its code.
const NOT_AS_CODE = /[?&](?:raw|url|worker|sharedworker)(?:&|$)/;

type DefineCacheKey = (generate: (module: { id: string; sourceCode: string }) => false | undefined) => void;

interface OtherHooks {
  /** Vitest 4 has only the second name, of which Vitest 5 warns. */
  configureVitest(context: {
    vitest: { vite: ViteDevServer };
    defineCacheKeyGenerator?: DefineCacheKey;
    experimental_defineCacheKeyGenerator?: DefineCacheKey;
  }): void;
  /** Up to Vite 7, which builds with Rollup. */
  shouldTransformCachedModule: Core["isCacheStale"];
}

export function globImports(given: Options = {}): Plugin {
  const notes: string[] = [];
  const options = checkOptions(given, (message) => notes.push(message));
  let config: ResolvedConfig;
  let closedFolders: ClosedFolder[];
  let watchOptions: WatchOptions | undefined;
  /** One plugin may serve several, and builds beside them. */
  const servers = new Set<ViteDevServer>();
  let isBuildWatched = false;

  const warn = (message: string): void => config.logger.warn(message);
  const core = createCore(options, {
    getWatchOptions: () => watchOptions,
    ignoresMarkers: () => excludesViteMarkers(config),
    rebuild: (file) => Promise.all([...servers].map((server) => rebuildInDevServer(server, file))),
    warn,
  });
  const stylesheets = createStylesheets(options, () => watchOptions !== undefined);
  const outputGuard = guardViteOutput(() => config, core.listChecks);

  /** With no context, it is the top-level config's. */
  function toEnvironment(context: EnvironmentContext = {}, isSsr?: boolean): Environment {
    const { name, isBundled, config: own } = getEnvironment(context, config, isSsr);
    const createHost: Environment["createHost"] = (file, parts) =>
      createViteHost(file, own, options, { closedFolders, ...parts });
    return { name, isBundled, createHost };
  }

  const isInUse = (): boolean => servers.size > 0 || isBuildWatched;

  function stopIfUnused(): void {
    for (const server of servers) if (isClosed(server)) servers.delete(server);
    if (!isInUse()) core.stop();
  }

  async function expandDependency(source: string, file: string, language: Language): Promise<Expansion | undefined> {
    return run(expandFile({ source, file, language }, options, toEnvironment().createHost(file, {})));
  }

  const transform: Plugin["transform"] = {
    // The plugins of Tailwind and Svelte are early ones too, and must get the expanded code in either order.
    order: "pre",
    async handler(source, id, settings) {
      const environment = toEnvironment(this, settings?.ssr);
      core.restartModule(environment, id);
      const module = readModule(id, source, options);
      if (!module) return undefined;
      const host = core.createHost(this, environment, module);
      await stylesheets.beforeExpansion(module, host);
      const expansion = await core.expand(environment, module, host);
      stylesheets.afterExpansion(module, environment, expansion, host);
      return toTransformResult(expansion);
    },
  };

  const plugin: Plugin & OtherHooks = {
    name: NAME,
    enforce: "pre",
    // One environment's output must be held against the globs of the others.
    sharedDuringBuild: true,
    api: { options },
    ...outputGuard.hooks,
    transform,
    shouldTransformCachedModule: core.isCacheStale,
    outputOptions: (output) => withChunkNames(output, core.chunkNames),
    config() {
      return {
        optimizeDeps: configureScan(expandDependency, Boolean(this?.meta?.rolldownVersion), options.directories),
        // A build bundles each Web Worker with plugins of its own.
        worker: { plugins: () => [{ name: NAME, enforce: "pre", transform }] },
      };
    },
    configResolved(resolved) {
      config = resolved;
      closedFolders = readViteClosedFolders(config);
      watchOptions = getWatchOptions(config) ?? (isInUse() ? watchOptions : undefined);
      isBuildWatched ||= config.command === "build" && Boolean(config.build.watch);
      admitViteMarkers(config);
      notes.forEach(warn);
      stylesheets.configure(config, (file) => toEnvironment().createHost(file, { warn }));
    },
    configureServer(server) {
      if (server.config.server.watch !== null) servers.add(server);
    },
    // Vitest would keep a module by its text, and with it the old list of matches.
    configureVitest(context) {
      // A project's own server does not watch. The root's does so for all of them.
      const { vite: root } = context.vitest;
      watchOptions = getWatchOptions(root.config);
      if (watchOptions) servers.add(root);
      const define = context.defineCacheKeyGenerator ?? context.experimental_defineCacheKeyGenerator;
      define?.(({ id, sourceCode }) => (readModule(id, sourceCode, options) ? false : undefined));
    },
    buildStart: {
      ...BEFORE_OTHERS,
      handler() {
        core.startLoading(this, toEnvironment(this));
        return core.startTypes({ root: config.root, closedFolders, environment: toEnvironment() });
      },
    },
    buildEnd(error) {
      core.endLoading(toEnvironment(this));
      if (error) return;
      const { build } = getEnvironment(this, config).config;
      if (build.watch) core.dropLeftModules(this, toEnvironment(this));
      else outputGuard.checkPreparation(this);
    },
    watchChange(id, { event }) {
      if (event === "delete") core.dropFile(id);
    },
    closeBundle: stopIfUnused,
    closeWatcher() {
      isBuildWatched = false;
      stopIfUnused();
    },
  };
  return plugin;
}

/** A module that may hold a glob, or load a partial that does. */
function readModule(id: string, source: string, options: Options): Module | undefined {
  const [path, query = ""] = id.split(/(?=\?)/);
  // The id of a page's inline script or style ends in an extension, as in `index.html?html-proxy&index=0.css`.
  const language = /^\?html-proxy\b/.test(query) ? getLanguage(query) : getLanguage(path, query);
  if (!language || !isAbsolute(path) || NOT_AS_CODE.test(query)) return undefined;
  const isOurs = hasPartials(language) || mayHoldGlob(source, language, options.directories);
  return isOurs ? { id, file: resolve(path), language, source } : undefined;
}

globImports.default = globImports;
