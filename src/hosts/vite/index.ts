/* The plugin for Vite and Vitest. */

import { isAbsolute, resolve } from "node:path";
import type { Plugin, ResolvedConfig } from "vite" with { "resolution-mode": "import" };
import { getMessage, globError } from "../../model/errors";
import type { ClosedFolder } from "../../model/glob";
import type { Host } from "../../model/host";
import { getLanguage, hasPartials, isSass, type Language } from "../../model/language";
import { formatMessage } from "../../model/location";
import { once } from "../../model/memo";
import { checkOptions, type Options } from "../../model/options";
import { run } from "../../model/task";
import { expandFile, type Expansion } from "../../pipeline/expand";
import { mayHoldGlob } from "../../pipeline/scan";
import { findFirstGlob } from "../../shared/nested-globs";
import { createSearches, type Owner } from "../../shared/searches";
import { refreshTailwind, type Expansions } from "../../shared/tailwind";
import { keepTypesFresh, type FreshTypes } from "../../shared/declarations";
import { applyChunkNames, collectChunkNames } from "./chunk-names";
import { configureScan } from "./dependency-scan";
import { createViteHost, type HostParts } from "./host";
import { guardViteOutput, readViteClosedFolders } from "./output";
import { interceptViteSass, reachVitePartials } from "./partials";
import { getWatchOptions, rebuildByMarkers, rebuildInDevServer, type Rebuilder } from "./watch";

const name = "glob-import-loader";
// With one of these queries, a module is the file's text or its URL, and not its code.
const NOT_AS_CODE = /[?&](?:raw|url|worker|sharedworker)(?:&|$)/;

interface VitestContext {
  experimental_defineCacheKeyGenerator?(
    generate: (module: { id: string; sourceCode: string }) => false | undefined,
  ): void;
}

export function globImports(given: Options = {}): Plugin {
  const notes: string[] = [];
  const options = checkOptions(given, (message) => notes.push(message));
  let config: ResolvedConfig;
  let closedFolders: ClosedFolder[];
  /** There while Vite watches. */
  let rebuilder: Rebuilder | undefined;
  let types: FreshTypes | undefined;
  /** The host of each stylesheet that is about to be compiled. */
  const hosts = new Map<string, Host>();
  const forTailwind: Expansions = new Map();
  const lastIds = new Map<string | undefined, Set<string>>();
  const chunkNames = new Map<string, string>();
  const interceptSass = once(() => interceptViteSass(config.root));
  const warn = (message: string): void => config.logger.warn(message);
  const logError = (error: unknown): void => config.logger.error(getMessage(error));
  const searches = createSearches({
    getWatchOptions: () => rebuilder && getWatchOptions(config),
    rebuild(owners) {
      for (const file of new Set(owners.map((it) => it.file!)))
        (async () => rebuilder!.rebuild(file))().catch(logError);
    },
  });
  const outputGuard = guardViteOutput(() => config, searches.listChecks);
  const createHost = (file: string, parts?: HostParts): Host =>
    createViteHost(file, config, options, { closedFolders, ...parts });

  /** The file and language of a module that may hold a glob, or load a partial that does. */
  function readModuleId(id: string, source: string): [file: string, language: Language] | undefined {
    const [path, query = ""] = id.split(/(?=\?)/);
    // The id of a page's inline script or style ends in an extension, as in `index.html?html-proxy&index=0.css`.
    const language = /^\?html-proxy\b/.test(query) ? getLanguage(query) : getLanguage(path, query);
    if (!language || !isAbsolute(path) || NOT_AS_CODE.test(query)) return undefined;
    return hasPartials(language) || mayHoldGlob(source, language, options.directories)
      ? [resolve(path), language]
      : undefined;
  }

  const transform: Plugin["transform"] = {
    // The plugins of Tailwind and Svelte are early ones too, and must get the expanded code in either order.
    order: "pre",
    async handler(source, id) {
      const owner = getOwner(id, this);
      searches.begin(owner);
      const [file, language] = readModuleId(id, source) ?? [];
      if (!file || !language) return undefined;
      const ask = (request: string): ReturnType<typeof this.resolve> => this.resolve(request, id);
      const host = createHost(file, {
        warn: (message) => this.warn(message),
        depend: (kind, path) => config.command === "build" && kind === "files" && this.addWatchFile(path),
        ask,
      });
      host.runSearch = (search) => {
        if (rebuilder?.getMarker) this.addWatchFile(rebuilder.getMarker(file));
        return searches.add(owner, search, (reader) => createHost(file, { ...reader, ask })).runOn(host.disk);
      };
      if (hasPartials(language)) hosts.set(file, host);
      if (isSass(language) && options.partials !== false) await interceptSass();

      const expansion = await run(expandFile({ source, file, language }, options, host));
      if (language === "css") checkImportedCss(file, expansion?.code ?? source, host);
      if (
        expansion &&
        rebuilder &&
        language === "css" &&
        config.plugins.some((it) => it.name.startsWith("@tailwindcss/vite"))
      )
        refreshTailwind(forTailwind, owner.key, { file, source }, expansion.code, host.warn);
      for (const { site } of expansion && config.command === "build" ? collectChunkNames(expansion, chunkNames) : []) {
        const message =
          "Vite gives each lazy file a chunk of its own, so these share their chunkName and no more. To join them, use Vite's own settings for chunks.";
        this.warn(formatMessage({ source, file }, site, message));
      }
      return expansion && { code: expansion.code, map: JSON.stringify(expansion.map()) };
    },
  };

  const plugin: Plugin & { configureVitest(context: VitestContext): void } = {
    name,
    enforce: "pre",
    // One environment's output must be held against the globs of the others.
    sharedDuringBuild: true,
    api: { options },
    ...outputGuard.hooks,
    transform,
    outputOptions: applyChunkNames(chunkNames),
    config() {
      const expand = async (source: string, file: string, language: Language): Promise<Expansion | undefined> =>
        run(expandFile({ source, file, language }, options, createHost(file)));
      return {
        optimizeDeps: configureScan(
          (...args) => expand(...args).catch(() => undefined),
          Boolean(this?.meta?.rolldownVersion),
        ),
        // A build bundles each Web Worker with plugins of its own.
        worker: { plugins: () => [{ name, enforce: "pre", transform }] },
      };
    },
    configResolved(resolved) {
      config = resolved;
      closedFolders = readViteClosedFolders(config);
      notes.forEach(warn);
      if (options.partials === false) return;
      reachVitePartials(config, (rootFile) => ({
        options,
        host: hosts.get(resolve(rootFile)) ?? createHost(rootFile, { warn }),
      }));
    },
    configureServer(server) {
      rebuilder = getWatchOptions(config) && rebuildInDevServer(server);
    },
    // Vitest would keep a module by its text, and with it the old list of matches.
    configureVitest({ experimental_defineCacheKeyGenerator: defineCacheKey }) {
      defineCacheKey?.(({ id, sourceCode }) => (readModuleId(id, sourceCode) ? false : undefined));
    },
    async buildStart() {
      const watchOptions = getWatchOptions(config);
      if (watchOptions && config.command === "build") rebuilder ??= rebuildByMarkers();
      if (!options.types) return;
      types ??= keepTypesFresh({
        context: config.root,
        types: options.types,
        watchOptions,
        getSetups: (file, reader) => [{ options, host: createHost(file, reader) }],
        closedFolders,
        warn,
      });
      await types.ready;
    },
    // Only what has left this environment's own build is dropped. Another environment, or a worker's bundle, may still hold the file.
    buildEnd(error) {
      if (error) return;
      if (!config.build.watch) return outputGuard.checkPreparation(this);
      const ids = new Set(this.getModuleIds());
      for (const id of lastIds.get(this.environment?.name) ?? []) if (!ids.has(id)) searches.begin(getOwner(id, this));
      lastIds.set(this.environment?.name, ids);
    },
    watchChange(id, { event }) {
      if (event === "delete") searches.retain((file) => file !== resolve(id));
    },
    closeBundle() {
      if (!config.build.watch) stop();
    },
    closeWatcher: stop,
  };

  function stop(): void {
    types?.close?.();
    searches.close();
    rebuilder?.close?.();
    types = undefined;
    // A dev server that restarts closes its plugins, and then uses them again.
    if (config.command === "build") rebuilder = undefined;
  }
  return plugin;
}

function getOwner(id: string, { environment }: { environment?: { name: string } }): Owner {
  return { file: resolve(id.replace(/\?.*/s, "")), key: `${environment?.name} ${id}` };
}

/** Vite and Tailwind read the files that CSS imports by themselves, and give them to no plugin. */
function checkImportedCss(file: string, source: string, host: Host): void {
  const resolveAlias = (folder: string, specifier: string): string | undefined => {
    const found = host.resolver("css").file(folder, specifier);
    return typeof found === "string" && !found.includes("node_modules") ? found : undefined;
  };
  const glob = findFirstGlob({ file, source, language: "css", skipsOwnGlobs: true, resolveAlias });
  if (!glob) return;
  const message =
    `${file} loads this file by @import or @reference, which passes Vite's plugins by, so its glob cannot be expanded. ` +
    "Move the glob to a stylesheet that only scripts and pages import.";
  throw globError(formatMessage(glob, glob.site, message));
}

globImports.default = globImports;
