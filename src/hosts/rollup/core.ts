/* What every tool with Rollup's plugin interface needs: to expand a module, and to have it built again when its list changes. */

import { isAbsolute, resolve } from "node:path";
import { getMessage } from "../../model/errors";
import type { ClosedFolder } from "../../model/glob";
import type { Host } from "../../model/host";
import { getLanguage, isScript, type Language } from "../../model/language";
import { formatMessage } from "../../model/location";
import type { Options } from "../../model/options";
import type { OutputCheck } from "../../model/output";
import { run } from "../../model/task";
import { expandFile, type Expansion } from "../../pipeline/expand";
import { mayHoldGlob } from "../../pipeline/scan";
import { keepTypesFresh, type FreshTypes } from "../../shared/declarations";
import { createSearches, type Owner, type WatchOptions } from "../../shared/searches";
import type { CachedModule, PluginContext, TransformResult } from "./api";
import { collectChunkNames } from "./chunk-names";
import { createMarkers } from "./markers";
import { withToolAnswers } from "./resolve";

export const NAME = "glob-import-loader";

/** For `buildStart`, whose hooks run side by side. A plugin for TypeScript reads our declarations in its own. */
export const BEFORE_OTHERS = { order: "pre", sequential: true } as const;

export type HostParts = Partial<Pick<Host, "disk" | "depend" | "warn">>;

/** What the core asks of the tool that runs it. */
export interface Tool {
  /** Nothing while it does not watch. */
  getWatchOptions(): WatchOptions | undefined;
  /** Whether the user's settings keep its watcher from hearing of our markers. */
  ignoresMarkers(): boolean;
  /** Has a file's modules built again where they have no marker, as in a dev server. */
  rebuild?(file: string): unknown;
  /** For a message that belongs to no build. */
  warn(message: string): void;
}

/** One graph of modules. Vite has one for the browser, and others for the server. */
export interface Environment {
  name: string;
  /** Its modules go into a bundle, so they have chunks, and a watcher follows the files that they depend on. */
  isBundled: boolean;
  /** The conditions for a package's `exports` are known to a plugin alone. */
  hidesConditions?: boolean;
  createHost(file: string, parts: HostParts): Host;
}

/** A module that may hold a glob. */
export interface Module {
  id: string;
  file: string;
  language: Language;
  source: string;
}

export interface TypesPlace {
  root: string;
  closedFolders: ClosedFolder[];
  environment: Environment;
}

export interface Core {
  /** The chunk name of each lazy file, by its real path. */
  chunkNames: Map<string, string>;
  listChecks(): OutputCheck[];
  /** For each module that is transformed. Its earlier searches no longer count, as its globs may be gone. */
  restartModule(environment: Environment, id: string): void;
  createHost(context: PluginContext, environment: Environment, module: Module): Host;
  expand(environment: Environment, module: Module, host: Host): Promise<Expansion | undefined>;
  /** For `shouldTransformCachedModule`. Rollup would keep a module by its text, and with it the old list of matches. */
  isCacheStale(module: CachedModule): true | null;
  /** For `buildStart`. */
  startLoading(context: PluginContext, environment: Environment): void;
  /** For `buildEnd`, also after an error. */
  endLoading(environment: Environment): void;
  /** For `buildStart`. */
  startTypes(place: TypesPlace): Promise<void>;
  /** For `buildEnd`. Another environment, or a worker's bundle, may still hold a file that has left this one. */
  dropLeftModules(context: PluginContext, environment: Environment): void;
  /** For `watchChange`. */
  dropFile(file: string): void;
  /** Stops watching. The core may be used again, as by a dev server that restarts. */
  stop(): void;
}

export function createCore(options: Options, tool: Tool): Core {
  const markers = createMarkers(tool.ignoresMarkers);
  const chunkNames = new Map<string, string>();
  const lastIds = new Map<string, Set<string>>();
  /** The modules whose lists have changed since they were built. */
  const staleIds = new Set<string>();
  const idsByOwner = new WeakMap<Owner, string>();
  /** The environments whose builds are taking modules from Rollup's cache, and the files whose rebuild waits for that. */
  const loading = new Set<string>();
  const waiting = new Set<string>();
  let isRolldown = false;
  let types: FreshTypes | undefined;

  const searches = createSearches({
    getWatchOptions: tool.getWatchOptions,
    rebuild(owners) {
      for (const owner of owners) {
        staleIds.add(idsByOwner.get(owner)!);
        waiting.add(owner.file!);
      }
      rebuildWaiting();
    },
    // After `git checkout` has made a folder anew, Rolldown's own watcher misses the edits there.
    onEditsInNewFolders(paths) {
      if (!isRolldown || paths.length === 0) return;
      const edited = new Set(paths);
      for (const { owner, outputCheck } of searches.list()) {
        if (outputCheck?.matches.some(({ realPath }) => edited.has(realPath))) markers.change(owner.file!);
      }
    },
  });

  /** If a marker changes while Rollup decides to take its module from the cache, that build crashes on a missing source. */
  function rebuildWaiting(): void {
    if (loading.size > 0) return;
    for (const file of waiting) rebuild(file).catch((error) => tool.warn(getMessage(error)));
    waiting.clear();
  }

  async function rebuild(file: string): Promise<void> {
    markers.change(file);
    await tool.rebuild?.(file);
  }

  function createHost(context: PluginContext, environment: Environment, { id, file }: Module): Host {
    const owner = getOwner(environment, id);
    idsByOwner.set(owner, id);
    isRolldown = context.meta.rolldownVersion !== undefined;
    const create = (parts: HostParts): Host =>
      withToolAnswers(environment.createHost(file, parts), context, id, environment.hidesConditions);
    const host = create({
      warn: (message) => context.warn(message),
      // A resolver reports each folder on the way to a file, and these tools would watch all that lies below one.
      depend(kind, path, isUnread) {
        const isSource = kind === "files" && !isUnread;
        if (isSource && environment.isBundled) context.addWatchFile(path);
      },
    });
    host.runSearch = (search) => {
      if (environment.isBundled && tool.getWatchOptions()) context.addWatchFile(markers.get(file));
      return searches.add(owner, search, create).runOn(host.disk);
    };
    return host;
  }

  async function expand(environment: Environment, module: Module, host: Host): Promise<Expansion | undefined> {
    const { source, file, language } = module;
    const expansion = await run(expandFile({ source, file, language }, options, host));
    if (!expansion || !environment.isBundled) return expansion;
    for (const { site } of collectChunkNames(expansion, chunkNames)) {
      const message =
        "this bundler gives each lazy file a chunk of its own, so these share their chunkName and no more. To join them, use its own settings for chunks.";
      host.warn(formatMessage({ source, file }, site, message));
    }
    return expansion;
  }

  async function startTypes({ root, closedFolders, environment }: TypesPlace): Promise<void> {
    if (!options.types) return;
    types ??= keepTypesFresh({
      context: root,
      types: options.types,
      watchOptions: tool.getWatchOptions(),
      getSetups: (file, reader) => [{ options, host: environment.createHost(file, reader) }],
      closedFolders,
      warn: tool.warn,
    });
    await types.ready;
  }

  function dropLeftModules(context: PluginContext, environment: Environment): void {
    const ids = new Set(context.getModuleIds());
    for (const id of lastIds.get(environment.name) ?? []) {
      if (!ids.has(id)) searches.begin(getOwner(environment, id));
    }
    lastIds.set(environment.name, ids);
  }

  return {
    chunkNames,
    listChecks: searches.listChecks,
    restartModule(environment, id) {
      staleIds.delete(id);
      searches.begin(getOwner(environment, id));
    },
    createHost,
    expand,
    isCacheStale({ id, meta }) {
      // After a failed build, Rollup goes back to its older cache. Only a marker's change strikes a module from that.
      const mayHaveChanged = staleIds.has(id) || markers.isUnheard(getFile(id));
      const isStale = tool.getWatchOptions() ? mayHaveChanged : NAME in meta;
      // `false` would keep later plugins from being asked.
      return isStale || null;
    },
    startLoading({ meta }, { name, isBundled }) {
      if (isBundled && meta.rolldownVersion === undefined) loading.add(name);
    },
    endLoading({ name }) {
      loading.delete(name);
      rebuildWaiting();
    },
    startTypes,
    dropLeftModules,
    dropFile: (file) => searches.retain((it) => it !== resolve(file)),
    stop() {
      types?.close?.();
      types = undefined;
      searches.close();
      markers.close();
    },
  };
}

/** A module that is a script on the disk, if it may hold a glob. */
export function readScript(id: string, source: string, options: Options): Module | undefined {
  const [path, query = ""] = id.split(/(?=\?)/);
  const language = getLanguage(path, query);
  if (!language || !isScript(language) || !isAbsolute(path)) return undefined;
  return mayHoldGlob(source, language, options.directories) ? { id, file: resolve(path), language, source } : undefined;
}

/** What a `transform` hook returns. */
export function toTransformResult(expansion: Expansion | undefined): TransformResult | undefined {
  return (
    expansion && { code: expansion.code, map: JSON.stringify(expansion.map()), meta: { [NAME]: { hasGlobs: true } } }
  );
}

function getFile(id: string): string {
  return resolve(id.replace(/\?.*/s, ""));
}

function getOwner({ name }: Environment, id: string): Owner {
  return { file: getFile(id), key: `${name} ${id}` };
}
