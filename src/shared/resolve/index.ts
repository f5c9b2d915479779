/* Makes the `Resolver` that the pipeline uses from a host's own way to resolve a request. */

import type { Host, RequestKind, Resolver } from "../../model/host";
import { memo, once } from "../../model/memo";
import { run, wait, type MaybePromise, type Task } from "../../model/task";
import type { FileSystem } from "../disk";
import { getSettingsOfKind, mergeSettings, type ResolveSettings } from "./settings";
import { createTargetFinder, type Targets } from "./targets";

export type LookupKind = "file" | "fileWithoutOption" | "folder" | "packageFolder";

const FOLDER = { resolveToContext: true, preferRelative: false };
const LOOKUPS: Record<LookupKind, ResolveSettings> = {
  file: {},
  fileWithoutOption: {},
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
  resolve: (lookup: LookupKind, context: string, request: string) => MaybePromise<string | undefined>,
  depend: Host["depend"],
): Resolver {
  function* lookUp(lookup: LookupKind, context: string, request: string): Task<string | undefined> {
    // Resolvers mark the `#` of a name, so that it is not taken for a fragment.
    return (yield* wait(resolve(lookup, context, request)))?.replace(/[\0\u200b](?=[#?])/g, "");
  }
  function* findTargets(context: string, base: string): Task<string[]> {
    const { folders, dependencies } = yield* wait(targets(context, base));
    for (const [kind, path] of dependencies) depend(kind, path);
    return folders;
  }
  return {
    file: (context, request) => run(lookUp("file", context, request)),
    fileWithoutOption: (context, request) => run(lookUp("fileWithoutOption", context, request)),
    folder: (context, request) => run(lookUp("folder", context, request)),
    packageFolder: (context, request) => run(lookUp("packageFolder", context, request)),
    targets: (context, base) => run(findTargets(context, base)),
    extensionsFor: (written) =>
      written === "" ? ["", ...(settings.extensions ?? [])] : [settings.extensionAlias?.[written] ?? written].flat(),
  };
}
