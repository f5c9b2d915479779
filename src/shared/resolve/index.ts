/* Makes the `Resolver` that the pipeline uses from a host's own way to resolve a request. */

import { join, normalize } from "node:path";
import type { Host, RequestKind, Resolver } from "../../model/host";
import { memo, once } from "../../model/memo";
import { run, wait, type MaybePromise, type Task } from "../../model/task";
import type { FileSystem } from "../disk";
import { getSettingsOfKind, mergeSettings, type ResolveSettings } from "./settings";
import { createTargetFinder, type Targets } from "./targets";
import { findTsconfigOf, readTsconfigs } from "./tsconfig";

export type LookupKind = "file" | "fileWithoutOption" | "fileByLinks" | "folder" | "packageFolder";

const FOLDER = { resolveToContext: true, preferRelative: false };
const LOOKUPS: Record<LookupKind, ResolveSettings> = {
  file: {},
  fileWithoutOption: {},
  fileByLinks: { symlinks: false },
  folder: FOLDER,
  packageFolder: { ...FOLDER, exportsFields: [], importsFields: [] },
};

/** The settings for one kind of request under one configuration. All files of a compilation share it. */
export interface Resolution {
  /** The whole configuration. */
  settings: ResolveSettings;
  /** What each lookup sets on top of the configuration. */
  lookups: Record<LookupKind, ResolveSettings>;
  targets(context: string, base: string): MaybePromise<Targets>;
}

export function createResolution(
  kind: RequestKind,
  configuration: (ResolveSettings | undefined)[],
  fs?: FileSystem,
): Resolution {
  const own = getSettingsOfKind(kind);
  const settings = mergeSettings(own.dependencyType, ...configuration, own);
  const lookups = Object.fromEntries(Object.entries(LOOKUPS).map(([name, it]) => [name, { ...own, ...it }]));
  const found = new Map<string, MaybePromise<Targets>>();
  const finder = once(() => createTargetFinder(settings, fs));
  return {
    settings,
    lookups: lookups as Resolution["lookups"],
    targets: (context, base) => memo(found, `${context}\0${base}`, () => finder()(context, base)),
  };
}

/** The pipeline's view of resolution. `resolve` is the host's own way to make a lookup. */
export function createResolver(
  { settings, targets }: Resolution,
  resolve: (lookup: LookupKind, context: string, request: string) => MaybePromise<string | false | undefined>,
  depend: Host["depend"],
): Resolver {
  function* lookUp(lookup: LookupKind, context: string, request: string): Task<string | false | undefined> {
    const path = yield* wait(resolve(lookup, context, request));
    // Resolvers mark the `#` of a name, so that it is not taken for a fragment. On Windows they keep an alias's `/`.
    return path && normalize(path.replace(/[\0\u200b](?=[#?])/g, ""));
  }
  function* find(lookup: LookupKind, context: string, request: string): Task<string | undefined> {
    return (yield* lookUp(lookup, context, request)) || undefined;
  }
  function* findTargets(context: string, base: string): Task<string[]> {
    const { folders, dependencies } = yield* wait(targets(context, base));
    for (const it of dependencies) depend(...it);
    return folders;
  }
  return {
    file: (context, request) => run(find("file", context, request)),
    fileWithoutOption: (context, request) => run(lookUp("fileWithoutOption", context, request)),
    fileByLinks: (context, request) => run(find("fileByLinks", context, request)),
    folder: (context, request) => run(find("folder", context, request)),
    packageFolder: (context, request) => run(find("packageFolder", context, request)),
    targets: (context, base) => run(findTargets(context, base)),
    listAliases: (context) => listAliases(settings, context, depend),
    extensionsFor: (written) =>
      written === "" ? ["", ...(settings.extensions ?? [])] : [settings.extensionAlias?.[written] ?? written].flat(),
  };
}

/** A resolver plugin keeps its `paths` to itself, so they are read from the tsconfig that covers the folder. */
function listAliases(
  { alias, tsconfig, tsConfig }: ResolveSettings,
  context: string,
  depend: Host["depend"],
): string[] {
  const given = (tsconfig ?? tsConfig) as string | { configFile?: string } | undefined;
  const file = typeof given === "string" ? given : given?.configFile;
  const configs = [file ? readTsconfigs(file) : [], findTsconfigOf(join(context, "index.ts")) ?? []].flat();
  for (const { path } of configs) depend("files", path);
  const aliases = Array.isArray(alias) ? alias.map(({ name }) => name as string) : Object.keys(alias ?? {});
  return [...aliases, ...configs.flatMap((it) => it.aliases)].map((name) => name.replace(/\$$/, ""));
}
