import type { Disk, Reader, RequestKind, Resolver } from "../../model/host";
import { memo, memoize } from "../../model/memo";
import type { Options } from "../../model/options";
import { fromCallback, type MaybePromise } from "../../model/task";
import { getDefaultResolveSettings } from "../../shared/create-host";
import type { FileSystem } from "../../shared/disk";
import { createResolution, createResolver, type LookupKind, type Resolution } from "../../shared/resolve";
import type { ResolveSettings } from "../../shared/resolve/settings";
import { getTsconfigSettings } from "../../shared/resolve/tsconfig";
import { getRootCompiler, type Loader } from "./bundler";

/** What the modules of a compilation share. */
interface SharedResolution {
  resolution: Resolution;
  /** The settings for the bundler's resolver, which caches by their identity. */
  getSettings(lookup: LookupKind): ResolveSettings;
}

type Plugin = { apply(resolver: unknown): void } | ((resolver: unknown) => void);

const getResolutions = memoize<Disk, Map<string, SharedResolution>>(() => new Map(), new WeakMap());
let lastIdentity = 0;
const getIdentity = memoize<object, number>(() => ++lastIdentity, new WeakMap());

/**
 * The layers that decide how a module's requests are resolved: webpack's `resolve`, that of the module's rule, and our
 * option.
 */
export interface ResolveConfig {
  configured?: ResolveSettings;
  ofRule?: ResolveSettings;
  option?: ResolveSettings;
  fs?: FileSystem;
}

export type GetResolve = (
  settings: ResolveSettings,
) => (context: string, request: string, done: (error: unknown, path?: string | false) => void) => void;

export function getResolveConfig(loader: Loader, options: Options, fs: FileSystem | undefined): ResolveConfig {
  // A worker cannot read the config. The worker's host fills in `configured` once the main thread has answered.
  const compiler = getRootCompiler(loader) && loader._compiler;
  const configured = compiler?.options.resolve;
  const ofRule = compiler && loader._module?.resolveOptions;
  return { configured, ofRule, option: options.resolve, fs } as ResolveConfig;
}

/** Turbopack does not tell a loader its settings, so these are the usual ones, with the project's tsconfig or jsconfig. */
export function getTurbopackResolveSettings(root: string, file: string): ResolveSettings[] {
  return [getDefaultResolveSettings(root), getTsconfigSettings(file, root)];
}

/** Resolution through the bundler's own resolver, with the option `resolve` merged over it. */
export function createBundlerResolver(
  config: ResolveConfig,
  kind: RequestKind,
  { disk, depend }: Reader,
  getResolve: GetResolve,
): Resolver {
  const key = getResolverKey(config, kind);
  const { resolution, getSettings } = memo(getResolutions(disk), key, () => createSharedResolution(config, kind));
  const resolve = (lookup: LookupKind, context: string, request: string): MaybePromise<string | false | undefined> =>
    fromCallback((done) =>
      getResolve(getSettings(lookup))(context, request, (error, it) => done(error ? undefined : it)),
    );
  return createResolver(resolution, resolve, depend);
}

function createSharedResolution(
  { configured, ofRule, option, fs }: ResolveConfig,
  kind: RequestKind,
): SharedResolution {
  const resolution = createResolution(kind, [configured, ofRule, option], fs);
  const getOptionSettings = (lookup: LookupKind): object =>
    lookup === "fileWithoutOption" ? {} : withDistinctPlugins(option);
  return {
    resolution,
    getSettings: memoize((lookup) => ({ ...getOptionSettings(lookup), ...resolution.lookups[lookup] })),
  };
}

/** The same for two resolvers that answer alike, also in another build. */
export function getResolverKey({ configured, ofRule, option }: ResolveConfig, kind: RequestKind): string {
  return [kind, ...[configured, ofRule, option].map((it) => it && getIdentity(it))].join();
}

/**
 * Webpack caches resolvers by the JSON of their options. Two plugins may have the same JSON, and one with a cycle has
 * none, so each is wrapped in a plain object with a number.
 */
function withDistinctPlugins(option: ResolveSettings = {}): ResolveSettings {
  if (!Array.isArray(option.plugins)) return option;
  const plugins = option.plugins.map((plugin: Plugin | "..." | undefined) => {
    if (!plugin || plugin === "...") return plugin;
    const apply = (resolver: unknown): void =>
      typeof plugin === "function" ? Reflect.apply(plugin, resolver, [resolver]) : plugin.apply(resolver);
    return { identity: getIdentity(plugin), apply };
  });
  // The numbers differ from run to run, so they must not key the persistent cache.
  return { ...option, plugins, cache: false };
}
