import type { LoaderContext } from "webpack";
import type { Host, RequestKind, Resolver } from "../../model/host";
import { memo } from "../../model/memo";
import type { Options } from "../../model/options";
import { createResolution, createResolver, type Lookup, type Resolution } from "../resolve";
import type { ResolveSettings } from "../resolve/settings";

interface Shared {
  resolution: Resolution;
  requests: Map<Lookup, object>;
}

type Plugin = { apply(resolver: unknown): void } | ((resolver: unknown) => void);

const shared = new WeakMap<object, Map<string, Shared>>();
const identities = new WeakMap<object, number>();
let nextIdentity = 0;

/** Resolution through the bundler's own resolver, with the option `resolve` merged over it. */
export function bundlerResolver(
  loader: LoaderContext<object>,
  options: Options,
  kind: RequestKind,
  host: Host,
): Resolver {
  const option = options.resolve as ResolveSettings | undefined;
  // A worker of thread-loader is shown neither of these.
  const configured = loader._compiler?.options?.resolve as ResolveSettings | undefined;
  const ofRule = loader._module?.resolveOptions as ResolveSettings | undefined;
  const { resolution, requests } = memo(
    memo(shared, host.compilation, () => new Map<string, Shared>()),
    [kind, identityOf(option), identityOf(ofRule)].join(),
    () => ({ resolution: createResolution(kind, [configured, ofRule, option]), requests: new Map() }),
  );

  const resolve = (lookup: Lookup, context: string, request: string): Promise<string | undefined> => {
    const settings = memo(requests, lookup, () => ({ ...withDistinctPlugins(option), ...resolution.lookups[lookup] }));
    return new Promise((settle) => {
      loader.getResolve(settings)(context, request, (_error, path) => settle(path || undefined));
    });
  };
  return createResolver(resolution, resolve, host.depend);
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
