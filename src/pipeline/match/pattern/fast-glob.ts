import type { Dirent, Stats } from "node:fs";
import { relative, sep } from "node:path";
import type { FileSystemAdapter } from "fast-glob";
import { fastGlob } from "../../../model/libraries";
import { memo } from "../../../model/memo";
import type { Item, Tree } from "../tree/items";
import { expandBraces, mask, spellsDot, toFastGlob, unmask } from "./dialect";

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

/** Runs fast-glob on a tree, which it takes for a file system. */
export function fastGlobIn<T extends Item>(tree: Tree<T>, patterns: string[], { ignore = [], dot }: GlobOptions): T[] {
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
  const found = fastGlob().sync(translated, {
    cwd: ROOT,
    fs: { readdirSync, statSync, lstatSync: statSync } as unknown as Partial<FileSystemAdapter>,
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
