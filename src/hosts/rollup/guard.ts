/* A build that would write or delete a match fails first. */

import { globError } from "../../model/errors";
import { findRealPlace } from "../../model/files/paths";
import type { OutputCheck } from "../../model/output";
import { createDisk } from "../../shared/disk";
import { findRefusals, type Writes, type WrittenFile } from "../../shared/output";
import type { Bundle, OutputOptions } from "./api";
import { listBundle } from "./writes";

/** One or more outputs that are generated in turn, and judged together. */
export interface Writer {
  name: string | undefined;
  outputCount: number;
  /** What the paths of the assets' sources count from. */
  root: string;
}

export interface OutputGuard {
  /** For what a tool writes or empties before any name of the bundle is known. */
  checkWrites(writer: Writer["name"], files: WrittenFile[], cleaned?: Writes["cleaned"]): void;
  /** For `generateBundle`. */
  checkBundle(writer: Writer, options: OutputOptions, bundle: Bundle): void;
  /** For `renderError`. */
  reset(): void;
}

export function guardOutput(listChecks: () => OutputCheck[], listFolders: () => string[]): OutputGuard {
  /** What each writer's last build writes. One's output may lie below the bases of another. */
  const filesByWriter = new Map<Writer["name"], WrittenFile[]>();
  /** The files of the outputs that have been generated, while more are to come. */
  let generated: WrittenFile[][] = [];

  function findError(name: Writer["name"], files: WrittenFile[], cleaned?: Writes["cleaned"]): Error | undefined {
    const checks = listChecks();
    if (checks.length === 0) return undefined;
    const ofOthers = [...filesByWriter].flatMap(([other, theirs]) => (other === name ? [] : theirs));
    const folders = toRealPlaces(listFolders());
    const refusals = findRefusals({ checks, writes: { folders, files: [...files, ...ofOthers], cleaned } });
    return refusals.length > 0 ? globError(refusals.map(({ message }) => message).join("\n")) : undefined;
  }

  return {
    checkWrites(name, files, cleaned) {
      const error = findError(name, files, cleaned);
      if (error) throw error;
    },
    checkBundle({ name, outputCount, root }, options, bundle) {
      generated.push(listBundle(options, bundle, root));
      const files = generated.flat();
      const isLast = generated.length >= outputCount;
      if (isLast) generated = [];
      filesByWriter.set(name, files);
      const error = findError(name, files);
      if (error && isLast) throw error;
      // The error waits for the last output, so that its advice covers them all. Until then, nothing is written.
      if (error) for (const fileName of Object.keys(bundle)) delete bundle[fileName];
    },
    reset() {
      generated = [];
    },
  };
}

export function toRealPlaces(folders: string[]): string[] {
  const disk = createDisk();
  return folders.map((folder) => findRealPlace(folder, disk));
}
