/* What a worker and the main thread tell each other. */

import type { ClosedFolder } from "../../../../model/glob";
import type { Disk } from "../../../../model/host";
import type { Options } from "../../../../model/options";
import type { OutputCheck } from "../../../../model/output";
import type { ResolveSettings } from "../../../../shared/resolve/settings";
import { hash } from "../../../../shared/hash";

/**
 * With `check`, the main thread keeps it for the end of the build. Without, it drops the earlier checks of `resource`.
 */
export interface Question {
  resource: string;
  file: string;
  check?: OutputCheck;
  /** Of the file, when the check was made. Rspack may put an old question again in a later build. */
  stamp?: string;
  /** The loader's options, if they ask for `types`. */
  options?: Options;
}

export interface Answer {
  closedFolders: ClosedFolder[];
  resolve: ResolveSettings;
  /** The bundler's watcher would take each build's output for a change, so the main thread watches the check's base. */
  watchesBase: boolean;
  needsEachBuild: boolean;
  refusalMarker?: string;
  /** The options that are functions. thread-loader drops those on their way to a worker. */
  functions: string[];
}

/** An answer travels as the text of a module: this, and then its JSON. */
export const ANSWER_START = "module.exports = ";

export function stampText(file: string, disk: Disk): string {
  return hash(disk.read(file) ?? "");
}
