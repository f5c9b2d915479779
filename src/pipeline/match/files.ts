import type { Disk } from "../../model/host";
import { glob } from "./pattern";
import { createDiskTree } from "./tree";

/** The real paths of the files below `root` that match, outside node_modules. It knows no importer and no options. */
export function findFiles(root: string, patterns: string[], disk: Disk, ignore?: string[]): string[] {
  const matches = glob(createDiskTree(root, { nodeModules: true }, disk), patterns, { ignore });
  return matches.flatMap(({ isFolder, realPath }) => (isFolder ? [] : [realPath]));
}
