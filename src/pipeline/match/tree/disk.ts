import { readdirSync, readlinkSync, realpathSync, statSync, type Dirent } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { messageOf, Problem } from "../../../model/errors";
import { memo } from "../../../model/memo";

export interface Listed {
  name: string;
  kind: "file" | "folder" | "dangling";
  /** Where a symlink leads. */
  target?: string;
}

const ABSENT = new Set(["ENOENT", "ENOTDIR", "ELOOP", "ENAMETOOLONG", "ERR_INVALID_ARG_VALUE"]);
const listings = new WeakMap<object, Map<string, Listed[]>>();

/** What a folder holds, read once in a compilation. One that is gone holds nothing; one that is unreadable is an error. */
export function listFolder(folder: string, compilation: object): Listed[] {
  return memo(
    memo(listings, compilation, () => new Map<string, Listed[]>()),
    folder,
    () => {
      const listed: Listed[] = [];
      for (const dirent of unlessAbsent(folder, () => readdirSync(folder, { withFileTypes: true })) ?? []) {
        const item = describe(folder, dirent);
        if (item) listed.push(item);
      }
      return listed;
    },
  );
}

function describe(folder: string, dirent: Dirent): Listed | undefined {
  const { name } = dirent;
  if (dirent.isFile()) return { name, kind: "file" };
  if (dirent.isDirectory()) return { name, kind: "folder" };
  // Reading a pipe or a device could block the build for ever.
  if (!dirent.isSymbolicLink()) return undefined;

  const link = join(folder, name);
  const target = realPath(link);
  const stats = target && unlessAbsent(link, () => statSync(target));
  if (stats)
    return stats.isFile() || stats.isDirectory()
      ? { name, kind: stats.isFile() ? "file" : "folder", target }
      : undefined;
  return { name, kind: "dangling", target: unlessAbsent(link, () => resolve(dirname(link), readlinkSync(link))) };
}

export function realPath(path: string): string | undefined {
  return unlessAbsent(path, () => realpathSync.native(path));
}

export function isFolder(path: string): boolean {
  return unlessAbsent(path, () => statSync(path, { throwIfNoEntry: false }))?.isDirectory() ?? false;
}

export function unlessAbsent<T>(path: string, read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code && ABSENT.has(code)) return undefined;
    throw new Problem(`cannot read ${path} (${code ?? messageOf(error)}). Make it readable, or add it to "ignore".`);
  }
}
