/* The trees that patterns are matched against. Only this folder reads the disk. */

import { join, posix, sep } from "node:path";
import type { Skip } from "../../../model/glob";
import type { Disk } from "../../../model/host";
import { memo } from "../../../model/memo";
import type { Item, Tree } from "./items";

export interface DiskItem extends Item {
  path: string;
  realPath: string;
  /** The last symlink on the way from the root. */
  link?: string;
  parent?: DiskItem;
}

/** What to leave unread below the root. */
export interface Pruning {
  nodeModules: boolean;
  cacheFolders?: string[];
}

export interface DiskTree extends Tree<DiskItem> {
  /** What a walk has passed over so far. */
  skipped: Skip[];
  /** Where the symlinks that it met lead. A watcher of the root does not look there. */
  links: { target: string; kind: "files" | "folders" | "missing" }[];
}

/** The folders below `root`, with symlinks followed and their loops cut. */
export function diskTree(root: string, pruning: Pruning, disk: Disk): DiskTree {
  const tree: DiskTree = { list, skipped: [], links: [] };
  const folders = new Map<string, DiskItem>();
  const contents = new Map<string, DiskItem[]>();
  const followed = new Set<string>();

  function list(subpath: string): DiskItem[] {
    return memo(contents, subpath, () => {
      const folder = folders.get(subpath) ?? reach(subpath);
      return folder && mayEnter(folder) ? read(folder) : [];
    });
  }

  /** A walk may start at any folder that a pattern names outright. */
  function reach(subpath: string): DiskItem | undefined {
    if (subpath === "" || subpath.endsWith("..")) {
      const path = join(root, subpath);
      if (subpath !== "") tree.links.push({ target: path, kind: "folders" });
      return { name: "", subpath, isFolder: true, path, realPath: disk.realPath(path) ?? path };
    }
    list(subpath.includes("/") ? posix.dirname(subpath) : "");
    return folders.get(subpath);
  }

  function mayEnter(folder: DiskItem): boolean {
    const { parent, link } = folder;
    if (!parent || link === parent.link) return true;
    // Following a link once for each link before it keeps folders that all link to each other from taking for ever.
    const route = `${parent.link}\0${link}`;
    let repeats = followed.has(route);
    for (let above: DiskItem | undefined = parent; above; above = above.parent) {
      repeats ||= above.realPath === folder.realPath;
    }
    if (repeats) {
      tree.skipped.push({ file: folder.path, reason: "a symlink to a folder that was already read" });
      return false;
    }
    followed.add(route);
    tree.links.push({ target: folder.realPath, kind: "folders" });
    return true;
  }

  function read(parent: DiskItem): DiskItem[] {
    const items: DiskItem[] = [];
    const subpathStart = parent.subpath && `${parent.subpath}/`;
    const pathStart = withSeparator(parent.path);
    const realStart = withSeparator(parent.realPath);
    for (const { name, kind, target } of disk.list(parent.realPath)) {
      const path = pathStart + name;
      const real = realStart === pathStart ? path : realStart + name;
      const item: DiskItem = {
        name,
        subpath: subpathStart + name,
        isFolder: kind === "folder",
        path,
        realPath: target ?? real,
        link: target ? real : parent.link,
        parent,
      };
      if (target && kind !== "folder") tree.links.push({ target, kind: kind === "file" ? "files" : "missing" });
      const reason = kind === "dangling" ? "a symlink that leads nowhere" : item.isFolder && pruningReason(item);
      if (reason) {
        tree.skipped.push({ file: path, reason });
        continue;
      }
      items.push(item);
      if (item.isFolder) folders.set(item.subpath, item);
    }
    return items;
  }

  function pruningReason({ name, path, realPath }: DiskItem): string | undefined {
    if (pruning.nodeModules && name === "node_modules") return "a node_modules folder";
    return pruning.cacheFolders?.some((it) => it === path || it === realPath) ? "a build's cache" : undefined;
  }

  return tree;
}

function withSeparator(folder: string): string {
  return folder.endsWith(sep) ? folder : folder + sep;
}
