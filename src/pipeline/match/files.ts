import type { Disk } from "../../model/host";
import type { OutputJudge } from "../../model/output";
import { glob } from "./pattern";
import { createDiskTree } from "./tree";

/** The real paths of the files below `root` that match, outside node_modules and the output. It knows no importer and no options. */
export function findSources(root: string, patterns: string[], disk: Disk, output: OutputJudge | undefined): string[] {
  const judge = output?.judge({ importer: "", folders: [disk.realPath(root) ?? root] });
  const tree = createDiskTree(root, { nodeModules: true, cacheFolders: output?.cacheFolders() }, disk);
  return glob(tree, patterns).flatMap(({ isFolder, realPath }) => (isFolder || judge?.(realPath) ? [] : [realPath]));
}
