import type { Disk } from "../../model/host";
import type { BuildOutput } from "../../model/output";
import { createOutputRule } from "../../model/output/rule";
import { glob } from "./pattern";
import { createDiskTree } from "./tree";

/** The real paths of the files below `root` that match, outside node_modules and the output. It knows no importer and no options. */
export function findSources(root: string, patterns: string[], disk: Disk, outputs: BuildOutput[]): string[] {
  const judge = createOutputRule(outputs, { importer: "", folders: [disk.realPath(root) ?? root] }, disk);
  const cacheFolders = outputs.flatMap((it) => it.cacheFolders);
  const matches = glob(createDiskTree(root, { nodeModules: true, cacheFolders }, disk), patterns);
  return matches.flatMap(({ isFolder, realPath }) => (isFolder || judge(realPath) ? [] : [realPath]));
}
