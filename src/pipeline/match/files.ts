import type { Disk } from "../../model/host";
import type { ClosedFolder } from "../../model/glob";
import { glob } from "./pattern";
import { createDiskTree } from "./tree";

/** The real paths of the files below `root` that match, outside node_modules. It knows no importer and no options. */
export function findSources(root: string, patterns: string[], disk: Disk, closedFolders?: ClosedFolder[]): string[] {
  const tree = createDiskTree(root, { nodeModules: true, closedFolders }, disk);
  return glob(tree, patterns).flatMap(({ isFolder, realPath }) => (isFolder ? [] : [realPath]));
}
