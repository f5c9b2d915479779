/* Globs in a config's `entry`, for webpack and Rspack. A loader never sees that, so this is a plugin. */

import type { Compiler } from "webpack";
import { checkEntryOptions, type GlobEntryOptions } from "../../../model/options/entry";
import { applyEntryPlugin } from "./plugin";

export { globEntries, type GlobEntriesOptions } from "./glob-entries";

export class GlobEntryPlugin {
  readonly options: GlobEntryOptions;

  constructor(options: GlobEntryOptions = {}) {
    checkEntryOptions(options, "GlobEntryPlugin");
    this.options = options;
  }

  /** Takes a compiler of webpack or of Rspack, whose types differ. */
  apply(compiler: object): void {
    applyEntryPlugin(compiler as Compiler, this.options);
  }
}
