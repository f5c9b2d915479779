import { climb, isWithin } from "../../../model/files/paths";
import type { Host } from "../../../model/host";
import type { Options } from "../../../model/options";
import { createStandaloneHost } from "../../../shared/create-host";
import { createDisk } from "../../../shared/disk";
import type { ResolveSettings } from "../../../shared/resolve/settings";
import type { Loader } from "../bundler";
import { getTurbopackResolveSettings } from "../resolver";

/** Turbopack's resolver finds no folders, so bases are found by one of our own, with the project's tsconfig or jsconfig. */
export function createTurbopackHost(
  { rootContext, resourcePath }: Loader,
  options: Options,
  reports: Pick<Host, "target" | "nextTool" | "warn" | "depend">,
): Host {
  const disk = createDisk();
  // A loader is not told Turbopack's root. The nearest folder that holds both the project and this file is surely
  // within it.
  const knownRoot = [...climb(rootContext)].find((it) => isWithin(it, resourcePath)) ?? rootContext;

  // Turbopack crashes on a path outside its root, and on a folder given as a file.
  const depend: Host["depend"] = (kind, path) => {
    const isFolder = disk.kindOf(path) === "folder";
    // A base that exists is within the root, or Turbopack could not import its files.
    const isSafe = isFolder ? kind === "folders" : isWithin(knownRoot, path);
    if (isSafe) reports.depend(kind, path);
  };
  const configuration = (): ResolveSettings[] => getTurbopackResolveSettings(rootContext, resourcePath);
  const target = { ...reports.target, isWebpack: false, hasRoots: false };
  return createStandaloneHost({ ...reports, target, depend, disk, options, configuration });
}
