/* The outputs of one config of Rollup or Rolldown, as far as they are known. */

import { dirname, resolve } from "node:path";
import type { ClosedFolder } from "../../model/glob";
import type { OutputCheck } from "../../model/output";
import { listClosedFolders } from "../../shared/output";
import type { Bundle, OutputOptions } from "./api";
import { guardOutput, toRealPlaces } from "./guard";
import type { Config } from "./host";

export interface Outputs {
  getClosedFolders(): ClosedFolder[];
  /** For `outputOptions`. A script may name an output only when it writes the bundle. */
  note(output: OutputOptions): void;
  /** For `buildEnd`. Rolldown empties the folder before any later hook. `byTsdown` are the paths that its `clean` deletes. */
  checkCleaning(byTsdown: string[]): void;
  /** For `generateBundle`. */
  checkBundle(output: OutputOptions, bundle: Bundle): void;
}

export function trackOutputs({ input, root, isRolldown }: Config, listChecks: () => OutputCheck[]): Outputs {
  const folders = new Set<string>();
  const cleaned = new Set<string>();
  const guard = guardOutput(listChecks, () => [...folders]);
  let closedFolders: ClosedFolder[] | undefined;

  /** With neither setting, Rollup prints the bundle. */
  function getFolder({ dir, file }: OutputOptions): string | undefined {
    if (file) return resolve(root, dirname(file));
    if (dir === undefined && !isRolldown) return undefined;
    return resolve(root, dir ?? "dist");
  }

  function note(output: OutputOptions): void {
    const folder = getFolder(output);
    if (folder === undefined) return;
    folders.add(folder);
    if (output.cleanDir) cleaned.add(folder);
    closedFolders = undefined;
  }

  for (const output of [input.output ?? []].flat()) note(output);
  return {
    getClosedFolders() {
      closedFolders ??= listClosedFolders([...folders], []);
      return closedFolders;
    },
    note,
    checkCleaning(byTsdown) {
      if (byTsdown.length > 0) guard.checkWrites(undefined, [], { folders: byTsdown, setting: "clean" });
      if (cleaned.size > 0)
        guard.checkWrites(undefined, [], { folders: toRealPlaces([...cleaned]), setting: "cleanDir" });
    },
    checkBundle(output, bundle) {
      const dir = getFolder(output);
      if (dir === undefined || listChecks().length === 0) return;
      // Outputs are generated side by side, and a script need not write them all. So each is judged as it comes.
      const writer = { name: undefined, outputCount: 1, root };
      guard.checkBundle(writer, { dir, assetFileNames: output.assetFileNames }, bundle);
    },
  };
}
