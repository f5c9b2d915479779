import type { LoaderContext } from "webpack";
import type { Reader, RequestKind, Resolver } from "../../model/host";
import { memo } from "../../model/memo";
import type { Options } from "../../model/options";
import type { FileSystem } from "../../shared/disk";
import { createResolution, createResolver, type Lookup, type Resolution } from "../../shared/resolve";
import type { ResolveSettings } from "../../shared/resolve/settings";
import { compilerOf } from "./bundler";

interface Shared {
  resolution: Resolution;
  requests: Map<Lookup, ResolveSettings>;
}

type Plugin = { apply(resolver: unknown): void } | ((resolver: unknown) => void);

const shared = new WeakMap<object, Map<string, Shared>>();
const identities = new WeakMap<object, number>();
let nextIdentity = 0;

/** What decides how a module's requests are resolved. */
export interface View {
  configured?: ResolveSettings;
  ofRule?: ResolveSettings;
  option?: ResolveSettings;
  fs?: FileSystem;
}

export type GetResolve = (
  settings: ResolveSettings,
) => (context: string, request: string, done: (error: unknown, path?: string | false) => void) => void;

export function viewOf(loader: LoaderContext<object>, options: Options, fs: FileSystem | undefined): View {
  // A worker is shown neither of the first two.
  const [configured, ofRule] = compilerOf(loader)
    ? [loader._compiler!.options.resolve, loader._module?.resolveOptions]
    : [];
  return { configured, ofRule, option: options.resolve, fs } as View;
}

/** Resolution through the bundler's own resolver, with the option `resolve` merged over it. */
export function bundlerResolver(
  { configured, ofRule, option, fs }: View,
  kind: RequestKind,
  { disk, depend }: Pick<Reader, "disk" | "depend">,
  getResolve: GetResolve,
): Resolver {
  const { resolution, requests } = memo(
    memo(shared, disk, () => new Map<string, Shared>()),
    [kind, identityOf(configured), identityOf(ofRule), identityOf(option)].join(),
    () => ({ resolution: createResolution(kind, [configured, ofRule, option], fs), requests: new Map() }),
  );

  const resolve = (lookup: Lookup, context: string, request: string): Promise<string | undefined> => {
    const settings = memo(requests, lookup, () => ({
      ...(lookup !== "followed" && withDistinctPlugins(option)),
      ...resolution.lookups[lookup],
    }));
    return new Promise((settle) => getResolve(settings)(context, request, (_error, path) => settle(path || undefined)));
  };
  return createResolver(resolution, resolve, depend);
}

function identityOf(value: object | undefined): number {
  return value ? memo(identities, value, () => ++nextIdentity) : 0;
}

/** Webpack tells resolvers apart by the JSON of their options, in which plugins look alike or refer to themselves. */
function withDistinctPlugins(option: ResolveSettings | undefined): ResolveSettings | undefined {
  if (!Array.isArray(option?.plugins)) return option;
  const plugins = option.plugins.map((plugin: Plugin | "..." | undefined) => {
    if (!plugin || plugin === "...") return plugin;
    const apply = (resolver: unknown): void =>
      typeof plugin === "function" ? Reflect.apply(plugin, resolver, [resolver]) : plugin.apply(resolver);
    return { identity: identityOf(plugin), apply };
  });
  // Identities differ from run to run, so they must not key the persistent cache.
  return { ...option, plugins, cache: false };
}
