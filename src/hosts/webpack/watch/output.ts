import { basename, dirname, resolve } from "node:path";
import type { Compiler } from "webpack";
import type { Output } from "../../../model/host";
import { memo } from "../../../model/memo";
import { isWithin } from "../../../model/paths";
import { PLUGIN } from "../bundler";

/** What one compiler writes. */
interface Written {
  folders: string[];
  files: Set<string>;
}

interface CacheOptions {
  cacheDirectory?: string;
  cacheLocation?: string;
  storage?: { directory?: string; location?: string };
}

const USUAL_OUTPUT_NAMES = ["dist", "build", "out"];

const written = new WeakMap<Compiler, Written>();
// No compiler knows the others of its configuration, so each is noted here when it first meets this loader.
const open = new Set<WeakRef<Compiler>>();

export function noteCompiler(compiler: Compiler): Written {
  return memo(written, compiler, () => {
    const reference = new WeakRef(compiler);
    open.add(reference);
    compiler.hooks.shutdown.tap(PLUGIN, () => void open.delete(reference));
    const files = new Set<string>();
    // Where output and sources share a folder, only the files can be told apart.
    compiler.hooks.assetEmitted.tap(PLUGIN, (_name, { targetPath }) => void files.add(targetPath));
    return { folders: [compiler.outputPath, ...cacheFolders(compiler)], files };
  });
}

/** All that is known to be written while `compiler` builds. */
export function outputOf(compiler: Compiler): Output {
  const own = noteCompiler(compiler);
  const others = [...open].flatMap((it) => it.deref() ?? []).filter((it) => it !== compiler);
  const apart = others.flatMap((other) => noteCompiler(other).folders.filter((folder) => !holdsSources(folder, other)));
  // What lies beside `dist/a` is output too, even if its compiler has not come by.
  const above = dirname(compiler.outputPath);
  const family = USUAL_OUTPUT_NAMES.includes(basename(above)) && !holdsSources(above, compiler) ? [above] : [];
  const amongSources = others.filter((other) => !apart.includes(other.outputPath)).map((it) => noteCompiler(it).files);
  const files = amongSources.length > 0 ? new Set([own.files, ...amongSources].flatMap((it) => [...it])) : own.files;
  return { folders: own.folders, otherFolders: [...apart, ...family], files };
}

/** The files that any open compiler has written. */
export function emittedFiles(): string[] {
  return [...open].flatMap((it) => [...(written.get(it.deref()!)?.files ?? [])]);
}

function cacheFolders(compiler: Compiler): string[] {
  const { cache, experiments } = compiler.options as { cache?: CacheOptions; experiments: { cache?: CacheOptions } };
  // Rspack 1 keeps its cache among the experiments.
  return [cache, experiments.cache]
    .flatMap((it) => [it?.cacheDirectory, it?.cacheLocation, it?.storage?.directory, it?.storage?.location])
    .filter((folder): folder is string => folder !== undefined && !holdsSources(folder, compiler));
}

function holdsSources(folder: string, { context, options: { entry } }: Compiler): boolean {
  const requests = typeof entry === "function" ? [] : Object.values(entry).flatMap((it) => it.import ?? []);
  return [context, ...requests.map((it) => resolve(context, it))].some((path) => isWithin(folder, path));
}
