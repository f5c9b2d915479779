/* What a module depends on, as the bundler and the later loaders get to see it. */

import type { Compiler } from "webpack";
import { isWithin } from "../../../model/files/paths";
import { createDependencies, listDependencies, type Dependencies, type Disk, type Host } from "../../../model/host";
import { once } from "../../../model/memo";
import { listCaches, type Loader } from "../bundler";

export interface ModuleDependencies {
  /** Adds a dependency to the module, and again after a later loader has cleared them, as ts-loader does. */
  depend: Host["depend"];
  /** Notes what a search read, for a later loader that caches by dependencies and so asks for them. */
  noteSearch(read: Dependencies, disk: Disk): void;
}

export function createModuleDependencies(loader: Loader, compiler: Compiler | undefined): ModuleDependencies {
  const add: Host["depend"] = (kind, path) => {
    if (kind === "files") loader.addDependency(path);
    else if (kind === "missing") loader.addMissingDependency(path);
    else if (!compiler || !isOneOff(compiler)) loader.addContextDependency(path);
  };
  /** Our own record. From its first use on, `clearDependencies()` puts back what it holds. */
  const getDependencies = once(() => {
    const dependencies = createDependencies();
    const { clearDependencies } = loader;
    loader.clearDependencies = () => {
      clearDependencies.call(loader);
      for (const [kind, path] of listDependencies(dependencies)) add(kind, path);
    };
    return dependencies;
  });
  return {
    depend(kind, path) {
      getDependencies()[kind].add(path);
      add(kind, path);
    },
    noteSearch(read, disk) {
      const { getContextDependencies } = loader;
      loader.getContextDependencies = () => [
        ...new Set([...getContextDependencies.call(loader), ...listTimedPaths(read, disk)]),
      ];
    },
  };
}

/**
 * The paths whose times tell whether a search still holds. cache-loader looks at a folder's own time alone, so each that
 * was listed counts. It keeps nothing that depends on a missing path, which is right for a missing base.
 */
export function listTimedPaths({ folders, missing }: Dependencies, disk: Disk): string[] {
  const bases = [...folders].map((it) => disk.realPath(it) ?? it);
  if (bases.length === 0) return [...missing];
  return [...disk.listed()].filter((folder) => bases.some((base) => isWithin(base, folder)));
}

/**
 * Whether a build neither watches nor caches. Webpack would then snapshot every file below a context dependency for
 * nobody, which costs more than the expansion.
 */
function isOneOff({ watchMode, options }: Compiler): boolean {
  return watchMode === false && listCaches(options).length === 0;
}
