import type { Match } from "../../../model/glob";
import { memo } from "../../../model/memo";

/** What a pattern is matched against: folders on disk, or the subpaths that a package exports. */
export interface Tree {
  /** What a folder holds; `""` is the root. A folder that is not there holds nothing. */
  list(folder: string): Match[];
}

/** The tree that a list of paths makes. They lie on no disk, so each is its own `file`. */
export function createPathTree(paths: Iterable<string>): Tree {
  const folders = new Map<string, Map<string, Match>>();
  for (const path of paths) {
    let folder = "";
    path.split("/").forEach((name, index, names) => {
      const subpath = folder ? `${folder}/${name}` : name;
      const isFolder = index < names.length - 1;
      const siblings = memo(folders, folder, () => new Map<string, Match>());
      if (isFolder || !siblings.has(name)) {
        siblings.set(name, { name, isFolder, file: subpath, realPath: subpath, subpath, matched: subpath });
      }
      folder = subpath;
    });
  }
  return { list: (folder) => [...(folders.get(folder)?.values() ?? [])] };
}
