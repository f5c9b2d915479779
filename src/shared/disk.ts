import nodeFs, { type Dirent, type Stats } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { attempt, getMessage, Problem } from "../model/errors";
import type { ListedName, Disk } from "../model/host";
import { withoutBom } from "../model/language";
import { memoize } from "../model/memo";

/** What is needed of a file system. One without the last two has no symlinks. */
export type FileSystem = Pick<typeof nodeFs, "readdirSync" | "statSync" | "readFileSync"> &
  Partial<Pick<typeof nodeFs, "readlinkSync" | "realpathSync">>;

const ABSENT = new Set(["ENOENT", "ENOTDIR", "ELOOP", "ENAMETOOLONG", "ERR_INVALID_ARG_VALUE"]);

/** `recall` gives the names in a folder that need not be read, as they are known. */
export function createDisk(fs: FileSystem = nodeFs, recall?: (folder: string) => ListedName[] | undefined): Disk {
  const listings = new Map<string, ListedName[]>();
  const findRealPath = fs.realpathSync?.native ?? fs.realpathSync?.bind(fs) ?? ((path: string) => path);
  const disk: Disk = {
    list: memoize((folder) => recall?.(folder) ?? list(folder), listings),
    listed: () => listings.keys(),
    realPath: memoize((path) => unlessAbsent(path, () => findRealPath(path))),
    readLink: memoize((path) => attempt(() => resolve(disk.realPath(dirname(path))!, fs.readlinkSync!(path)))),
    kindOf(path) {
      const stats = unlessAbsent(path, () => fs.statSync(path, { throwIfNoEntry: false }));
      // Reading a pipe or a device could block the build for ever.
      if (stats?.isFile()) return "file";
      return stats?.isDirectory() ? "folder" : undefined;
    },
    read: (file) => unlessAbsent(file, () => withoutBom(fs.readFileSync(file).toString())),
  };

  function list(folder: string): ListedName[] {
    const dirents = unlessAbsent(folder, () => fs.readdirSync(folder, { withFileTypes: true })) ?? [];
    return dirents.map((it) => toListedName(folder, it)).filter((it) => it !== undefined);
  }

  /** A minimal file system ignores `withFileTypes`, and lists names alone. */
  function toListedName(folder: string, dirent: Dirent | string): ListedName | undefined {
    if (typeof dirent === "string") {
      const kind = disk.kindOf(join(folder, dirent));
      return kind && { name: dirent, kind };
    }
    const { name } = dirent;
    if (dirent.isFile()) return { name, kind: "file" };
    if (dirent.isDirectory()) return { name, kind: "folder" };
    if (!dirent.isSymbolicLink()) return undefined;

    const link = join(folder, name);
    const target = disk.realPath(link);
    const kind = target && disk.kindOf(target);
    if (target) return kind ? { name, kind, target } : undefined;
    return { name, kind: "dangling", target: disk.readLink(link) };
  }

  return disk;
}

/** Nothing for a path that is missing or unreadable. */
export function stat(path: string, fs: FileSystem = nodeFs): Stats | undefined {
  return attempt(() => fs.statSync(path, { throwIfNoEntry: false }));
}

/** What `read` gives, or nothing if `path` is not there. Any other failure is thrown as a `Problem`. */
export function unlessAbsent<T>(path: string, read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code && ABSENT.has(code)) return undefined;
    throw new Problem(`cannot read ${path} (${code ?? getMessage(error)}). Make it readable, or add it to "ignore".`);
  }
}

/** By a rename, so that no reader sees half of it. The dot keeps globs from matching the temporary file. */
export function writeWhole(file: string, text: string): void {
  const temporary = join(dirname(file), `.${basename(file)}.${process.pid}.tmp`);
  try {
    nodeFs.mkdirSync(dirname(file), { recursive: true });
    nodeFs.writeFileSync(temporary, text);
    nodeFs.renameSync(temporary, file);
  } finally {
    attempt(() => nodeFs.rmSync(temporary));
  }
}
