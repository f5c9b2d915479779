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
