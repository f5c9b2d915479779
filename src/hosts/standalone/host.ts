import type { Host, RequestKind, Resolver } from "../../model/host";
import { memo } from "../../model/memo";
import { createResolution, createResolver, type Lookup } from "../resolve";
import { createResolve, type Resolve } from "../resolve/enhanced";
import { mergeSettings, type ResolveSettings } from "../resolve/settings";

export interface Setup extends Pick<Host, "depend" | "warn" | "output"> {
  /** `resolve` configurations, each merged over those before it. */
  configuration: (ResolveSettings | undefined)[];
  loadPaths?: string[];
}

/** Close to webpack's defaults, for when there is no webpack to ask. */
export function defaultResolveSettings(): ResolveSettings {
  return {
    extensions: [".js", ".json", ".wasm", ".mjs", ".jsx", ".ts", ".tsx"],
    modules: ["node_modules"],
    mainFields: ["module", "main"],
    mainFiles: ["index"],
    conditionNames: ["webpack"],
    roots: [process.cwd()],
    byDependency: {
      esm: { conditionNames: ["import", "module", "..."] },
      commonjs: { conditionNames: ["require", "module", "..."] },
    },
  };
}

/** A host with no bundler behind it. It reads each folder once, so make a new one to see changes. */
export function createStandaloneHost({ configuration, loadPaths = [], ...reports }: Setup): Host {
  const resolvers = new Map<RequestKind, Resolver>();
  const create = (kind: RequestKind): Resolver => {
    const resolution = createResolution(kind, configuration);
    const resolves = new Map<Lookup, Resolve>();
    const resolveFor = (lookup: Lookup): Resolve =>
      memo(resolves, lookup, () =>
        createResolve(mergeSettings(undefined, resolution.settings, resolution.lookups[lookup])),
      );
    return createResolver(
      resolution,
      (lookup, context, request) => resolveFor(lookup)(context, request, reports.depend),
      reports.depend,
    );
  };
  return {
    ...reports,
    compilation: {},
    loadPaths: () => loadPaths,
    resolver: (kind) => memo(resolvers, kind, () => create(kind)),
  };
}
