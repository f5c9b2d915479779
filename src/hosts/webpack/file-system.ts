import type { Dirent, Stats } from "node:fs";
import { basename, dirname } from "node:path";
import { climb } from "../../model/files/paths";
import { memo } from "../../model/memo";
import type { FileSystem } from "../../shared/disk";

interface InputFileSystem extends Partial<FileSystem> {
  fileSystem?: Partial<FileSystem>;
  /** webpack-virtual-modules writes its files into the cache alone, and lists them here. */
  _virtualFiles?: Record<string, { contents: string }>;
}

/**
 * The bundler's input file system without its cache, whose listings outlive a compilation. Gives nothing, which means
 * the real disk, if it lacks the synchronous methods.
 */
export function getUncachedFileSystem(given: object | undefined | null): FileSystem | undefined {
  const input = given as InputFileSystem | undefined;
  const fs = input?.fileSystem ?? input;
  if (!fs?.readdirSync || !fs.statSync || !fs.readFileSync) return undefined;
  return "_writeVirtualFile" in input! ? withVirtualFiles(fs as FileSystem, input) : (fs as FileSystem);
}

/** `fs` with the files of webpack-virtual-modules, and the folders on the way to them. */
function withVirtualFiles(fs: FileSystem, input: InputFileSystem): FileSystem {
  // A virtual file is never removed, so the count tells whether the folders are up to date.
  const byCount = new Map<number, Map<string, Set<string>>>();
  const namesIn = (folder: string): Set<string> | undefined => {
    const files = Object.keys(input._virtualFiles ?? {});
    return memo(byCount, files.length, () => {
      byCount.clear();
      const folders = new Map<string, Set<string>>();
      const climbBelowRoot = (file: string): string[] => [...climb(file)].slice(0, -1);
      for (const path of files.flatMap(climbBelowRoot))
        memo(folders, dirname(path), () => new Set()).add(basename(path));
      return folders;
    }).get(folder);
  };
  const isVirtual = (path: string): boolean => Boolean(namesIn(dirname(path))?.has(basename(path)));
  const orVirtual = <T>(path: string, real: () => T, virtual: T): T => {
    try {
      return real();
    } catch (error) {
      if (isVirtual(path)) return virtual;
      throw error;
    }
  };
  const realpathSync = fs.realpathSync?.native ?? fs.realpathSync?.bind(fs) ?? ((path: string) => path);
  return {
    readlinkSync: fs.readlinkSync?.bind(fs),
    realpathSync: (path: string) => orVirtual(path, () => realpathSync(path), path),
    readFileSync: (path: string) => input._virtualFiles?.[path]?.contents ?? fs.readFileSync(path),
    // The time is always new, since the names in a folder may change with no trace on the disk.
    statSync(path: string, options: object) {
      if (!isVirtual(path)) return fs.statSync(path, options);
      const isFolder = namesIn(path) !== undefined;
      return { mtimeMs: Date.now(), isFile: () => !isFolder, isDirectory: () => isFolder } as Stats;
    },
    readdirSync(folder: string, options: { withFileTypes: true }) {
      const real: (Dirent | string)[] = orVirtual(folder, () => fs.readdirSync(folder, options), []);
      const names = new Set(real.map((it) => (typeof it === "string" ? it : it.name)));
      return [...real, ...[...(namesIn(folder) ?? [])].filter((name) => !names.has(name))];
    },
  } as unknown as FileSystem;
}
