import fs from "node:fs";
import type { ResolveContext, ResolveOptions } from "enhanced-resolve";
import type { Disk, Host } from "../../model/host";
import { enhancedResolve } from "../../model/libraries";
import { fromCallback, type MaybePromise } from "../../model/task";
import type { ResolveSettings } from "./settings";

export type Resolve = (
  context: string,
  request: string,
  depend: Host["depend"],
) => MaybePromise<string | false | undefined>;

/** A resolver reads package.json and tsconfig.json. Of any other file that it reports, it only asks whether it is there. */
export const isReadByResolver = (file: string): boolean => file.endsWith(".json");

/**
 * Whether a resolver's dependency is only a folder that it passed. It reports each one above a file, up to `/`, as a file
 * whose content it did not read. Some tools would watch all that lies below such a folder.
 */
export function isFolderOnTheWay(path: string, isContentUnread: boolean | undefined, disk: Disk): boolean {
  return isContentUnread === true && disk.kindOf(path) === "folder";
}

/** The context in which a resolver tells `depend` of the files that it found and of those that it missed. */
export function reportTo(depend: Host["depend"]): Pick<ResolveContext, "fileDependencies" | "missingDependencies"> {
  return {
    fileDependencies: { add: (path: string) => depend("files", path, !isReadByResolver(path)) },
    missingDependencies: { add: (path: string) => depend("missing", path) },
  };
}

/** A resolver of our own. It answers at once unless a plugin makes it wait. */
export function createResolve(settings: ResolveSettings, fileSystem: object = fs): Resolve {
  const { ResolverFactory } = enhancedResolve();
  const resolver = ResolverFactory.createResolver({
    ...settings,
    tsconfig: settings.tsconfig ?? settings.tsConfig,
    fileSystem,
    useSyncFileSystemCalls: true,
    unsafeCache: false,
  } as ResolveOptions);

  return (context, request, depend) =>
    fromCallback((done) =>
      resolver.resolve({}, context, request, reportTo(depend), (error, path) => done(error ? undefined : path)),
    );
}
