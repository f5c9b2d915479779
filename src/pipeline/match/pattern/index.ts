import { memo } from "../../../model/memo";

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

const BY_ENDING = /^(\*\*\/)?\*([\w.-]*)$/;

/** The items that match any of `patterns`, which hold no braces. Only folders that a pattern can reach are listed. */
export function glob<T extends Item>(tree: Tree<T>, patterns: string[], options: GlobOptions = {}): T[] {
  // Most patterns only ask for an ending, and are done in less time than fast-glob takes to load.
  const parts = patterns.map((pattern) => BY_ENDING.exec(pattern));
  const deep = parts[0]?.[1];
  if (!options.dot && !options.ignore?.length && parts.every((it) => it && it[1] === deep)) {
    return endingIn(
      tree,
      parts.map((it) => it![2]),
      deep !== undefined,
    );
  }
  return (require("./fast-glob") as typeof import("./fast-glob")).fastGlobIn(tree, patterns, options);
}

function endingIn<T extends Item>(tree: Tree<T>, endings: string[], deep: boolean): T[] {
  const found: T[] = [];
  const folders = [""];
  for (const folder of folders) {
    for (const item of tree.list(folder)) {
      if (item.name[0] === ".") continue;
      if (deep && item.isFolder) folders.push(item.subpath);
      if (endings.some((ending) => item.name.endsWith(ending))) found.push(item);
    }
  }
  return found;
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
