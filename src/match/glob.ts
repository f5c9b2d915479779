import { type Dirent, type Stats } from "node:fs";
import { relative, sep } from "node:path";
import fastGlob from "fast-glob";
import { memo } from "../memo";
import { expandBraces, mask, spellsDot, toFastGlob, unmask } from "./dialect";

/** A file or folder of a tree. */
export interface Item {
  name: string;
  /** From the root of the tree, with `/`. */
  subpath: string;
  isFolder: boolean;
}

/** Folders on disk, or the subpaths that a package offers. */
export interface Tree<T extends Item = Item> {
  /** What a folder holds; `""` is the root. A folder that is not there holds nothing. */
  list(folder: string): T[];
}

export interface GlobOptions {
  ignore?: string[];
  /** Let wildcards match dotfiles. */
  dot?: boolean;
}

// fast-glob takes paths from a working folder. This one is deep enough for `..` to stay apart from it.
const ROOT = "/\uf8ff".repeat(16);

/** Stands in for both a `Dirent` and `Stats`. Links are already followed. */
class Shown<T extends Item> {
  readonly name: string;

  constructor(readonly item: T) {
    this.name = mask(item.name);
  }
  isDirectory(): boolean {
    return this.item.isFolder;
  }
  isFile(): boolean {
    return !this.item.isFolder;
  }
}
for (const kind of ["SymbolicLink", "BlockDevice", "CharacterDevice", "FIFO", "Socket"]) {
  Object.assign(Shown.prototype, { [`is${kind}`]: () => false });
}

/** The items that match any of `patterns`, which hold no braces. Only folders that a pattern can reach are listed. */
export function glob<T extends Item>(tree: Tree<T>, patterns: string[], { ignore = [], dot }: GlobOptions = {}): T[] {
  const dotsSpelled = patterns.some(spellsDot);
  const subpathOf = (path: string): string => unmask(relative(ROOT, path).replaceAll(sep, "/"));
  const indexes = new Map<string, Map<string, T>>();
  const find = (subpath: string): T | undefined => {
    const cut = subpath.lastIndexOf("/");
    const folder = subpath.slice(0, Math.max(cut, 0));
    const index = memo(indexes, folder, () => new Map(tree.list(folder).map((item) => [item.name, item])));
    return index.get(subpath.slice(cut + 1));
  };

  const readdirSync = (path: string): Dirent[] => {
    const items = tree.list(subpathOf(path));
    const shown = dot || dotsSpelled ? items : items.filter((item) => item.name[0] !== ".");
    return shown.map((item) => new Shown(item)) as unknown as Dirent[];
  };
  const statSync = (path: string): Stats => {
    const item = find(subpathOf(path));
    if (!item) throw Object.assign(new Error(`No such file: ${path}`), { code: "ENOENT" });
    return new Shown(item) as unknown as Stats;
  };

  const translated = patterns.map((pattern) => toFastGlob(pattern, dotsSpelled && !dot)).filter(Boolean);
  const found = fastGlob.sync(translated, {
    cwd: ROOT,
    fs: { readdirSync, statSync, lstatSync: statSync } as unknown as Partial<fastGlob.FileSystemAdapter>,
    ignore: ignore
      .flatMap(expandBraces)
      .map((pattern) => toFastGlob(pattern, false))
      .filter(Boolean),
    dot,
    braceExpansion: false,
    followSymbolicLinks: false,
    objectMode: true,
    onlyFiles: false,
    unique: translated.length > 1,
  });
  return found.map(({ dirent, path }) => (dirent instanceof Shown ? (dirent.item as T) : find(unmask(path))!));
}

/** The tree that a list of file paths makes. */
export function treeOfPaths(paths: Iterable<string>): Tree {
  const folders = new Map<string, Map<string, Item>>();
  for (const path of paths) {
    let folder = "";
    path.split("/").forEach((name, index, names) => {
      const item = { name, subpath: folder ? `${folder}/${name}` : name, isFolder: index < names.length - 1 };
      const siblings = memo(folders, folder, () => new Map<string, Item>());
      if (item.isFolder || !siblings.has(name)) siblings.set(name, item);
      folder = item.subpath;
    });
  }
  return { list: (folder) => [...(folders.get(folder)?.values() ?? [])] };
}
