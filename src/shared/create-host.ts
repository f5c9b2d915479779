import {
  PACKAGE_ONLY_TOOL,
  RELATIVE_ONLY_TOOL,
  RESOLVING_TOOL,
  type Host,
  type NextTool,
  type RequestKind,
  type Resolver,
} from "../model/host";
import { memoize } from "../model/memo";
import type { Options } from "../model/options";
import { WEBPACK_TARGET } from "../model/target";
import { createDisk } from "./disk";
import { createResolution, createResolver, type LookupKind } from "./resolve";
import { createResolve } from "./resolve/enhanced";
import { mergeSettings, type ResolveSettings } from "./resolve/settings";

type Configuration = (ResolveSettings | undefined)[];

export interface HostSetup extends Partial<Omit<Host, "resolver">> {
  /** The tool's `resolve` configurations, each merged over those before it. The default is close to webpack's.
   * A function is called only if something must be resolved. */
  configuration?: Configuration | (() => Configuration);
  options: Options;
}

/** Close to webpack's defaults, for when there is no webpack to ask. */
export function getDefaultResolveSettings(root = process.cwd()): ResolveSettings {
  return {
    extensions: [".js", ".json", ".wasm", ".mjs", ".jsx", ".ts", ".tsx"],
    modules: ["node_modules"],
    mainFields: ["module", "main"],
    mainFiles: ["index"],
    conditionNames: ["webpack"],
    roots: [root],
    byDependency: {
      esm: { conditionNames: ["import", "module", "..."] },
      commonjs: { conditionNames: ["require", "module", "..."] },
    },
  };
}

function getUsualNextTool(kind: RequestKind): NextTool {
  if (kind === "esm" || kind === "commonjs") return RESOLVING_TOOL;
  return kind === "css" ? PACKAGE_ONLY_TOOL : RELATIVE_ONLY_TOOL;
}

/** A host with no bundler behind it. It reads each folder once, so make a new one to see changes. */
export function createStandaloneHost({
  configuration: given = [getDefaultResolveSettings()],
  options,
  target = WEBPACK_TARGET,
  depend = () => undefined,
  ...parts
}: HostSetup): Host {
  const create = (kind: RequestKind): Resolver => {
    const configuration = typeof given === "function" ? given() : given;
    const resolution = createResolution(kind, [...configuration, options.resolve as ResolveSettings]);
    const getResolve = memoize((lookup: LookupKind) => {
      const ofTool = [...configuration, target.hasRoots ? undefined : { roots: [] }];
      const { settings } = lookup === "fileWithoutOption" ? createResolution(kind, ofTool) : resolution;
      return createResolve(mergeSettings(undefined, settings, resolution.lookups[lookup]));
    });
    return createResolver(resolution, (lookup, ...asked) => getResolve(lookup)(...asked, depend), depend);
  };
  return {
    target,
    disk: createDisk(),
    depend,
    warn: () => undefined,
    nextTool: getUsualNextTool,
    ...parts,
    resolver: memoize(create),
  };
}
