/* The folders below a base, as a tree that patterns are matched against. */

import { join, posix, sep } from "node:path";
import { toComparable } from "../../../model/files/paths";
import type { ClosedFolder, Match, Skip } from "../../../model/glob";
import type { Disk } from "../../../model/host";
import { memoize } from "../../../model/memo";
import type { Tree } from "./paths";

/** What to leave unread below the root. */
export interface Pruning {
  nodeModules: boolean;
  closedFolders?: ClosedFolder[];
}

export interface DiskTree extends Tree {
  /** What a walk has passed over so far. */
  skipped: Skip[];
  /** Where the symlinks that it met lead. A watcher of the root does not look there. */
  links: { link: string; target: string; kind: "files" | "folders" | "missing" }[];
}

/** The folders below `root`, with symlinks followed and their loops cut. */
export function createDiskTree(root: string, pruning: Pruning, disk: Disk): DiskTree {
  const folders = new Map<string, Match>();
  const parents = new Map<Match, Match>();
  const followed = new Set<string>();
  const list = memoize((subpath: string): Match[] => {
    const folder = folders.get(subpath) ?? reach(subpath);
    return folder && mayEnter(folder) ? read(folder) : [];
  });
  const tree: DiskTree = { list, skipped: [], links: [] };

  /** For `a/b/*.js`, fast-glob lists `a/b` at once, so the folders on the way there are listed first. */
  function reach(subpath: string): Match | undefined {
    if (subpath === "" || subpath.endsWith("..")) {
      const path = subpath === "" ? root : join(root, subpath);
      if (subpath !== "") tree.links.push({ link: root, target: path, kind: "folders" });
      return { name: "", isFolder: true, file: path, subpath, matched: subpath, realPath: disk.realPath(path) ?? path };
    }
    list(subpath.includes("/") ? posix.dirname(subpath) : "");
    return folders.get(subpath);
  }

  function mayEnter(folder: Match): boolean {
    const { link } = folder;
    const parent = parents.get(folder);
    if (!parent || !link) return true;
    const isLink = folder.realPath !== withSeparator(parent.realPath) + folder.name;
    // A link is followed once for each link that led to it. Otherwise, folders that all link to each other would be
    // walked in every possible order.
    const linkPair = `${parent.link}\0${link}`;
    let repeats = isLink && followed.has(linkPair);
    // Behind a link to an ancestor, a plain folder too can be one that the walk came through.
    for (let above: Match | undefined = parent; above; above = parents.get(above)) {
      repeats ||= above.realPath === folder.realPath;
    }
    if (repeats) {
      tree.skipped.push({ file: folder.file, reason: "a symlink to a folder that was already read" });
      return false;
    }
    followed.add(linkPair);
    if (isLink) tree.links.push({ link, target: folder.realPath, kind: "folders" });
    return true;
  }

  function read(parent: Match): Match[] {
    const items: Match[] = [];
    const subpathStart = parent.subpath && `${parent.subpath}/`;
    const pathStart = withSeparator(parent.file);
    const realStart = withSeparator(parent.realPath);
    for (const { name, kind, target } of disk.list(parent.realPath)) {
      const path = pathStart + name;
      const real = realStart === pathStart ? path : realStart + name;
      const subpath = subpathStart + name;
      const link = target ? real : parent.link;
      const item: Match = {
        name,
        isFolder: kind === "folder",
        file: path,
        realPath: target ?? real,
        subpath,
        matched: subpath,
        link,
      };
      if (target && kind !== "folder")
        tree.links.push({ link: real, target, kind: kind === "file" ? "files" : "missing" });
      const reason = kind === "dangling" ? "a symlink that leads nowhere" : item.isFolder && getPruningReason(item);
      if (reason) {
        tree.skipped.push({ file: path, reason });
        continue;
      }
      items.push(item);
      if (!item.isFolder) continue;
      folders.set(subpath, item);
      parents.set(item, parent);
    }
    return items;
  }

  function getPruningReason({ name, realPath }: Match): string | undefined {
    if (pruning.nodeModules && name === "node_modules") return "a node_modules folder";
    return pruning.closedFolders?.find((it) => toComparable(it.realPath) === toComparable(realPath))?.reason;
  }

  return tree;
}

function withSeparator(folder: string): string {
  return folder.endsWith(sep) ? folder : folder + sep;
}
