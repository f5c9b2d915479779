/* In a CommonJS package, tsx reads a file past Node's hooks, and its output has lost the import's names and attributes. */

import fs from "node:fs";
import Module from "node:module";
import type { Expander } from "./expander";
import { isUnderTsx } from "./host";
import { getScriptLanguage } from "./source";

type Load = (this: Module, file: string) => void;

/** Gives tsx the expanded text, at its one read of a file that is being loaded. It may be registered before us or after. */
export function reachTsx(expand: Expander): void {
  const prototype = Module.prototype as unknown as { load: Load };
  const { load } = prototype;
  prototype.load = function (file) {
    if (!isUnderTsx() || !getScriptLanguage(file)) return load.call(this, file);
    const { readFileSync } = fs;
    function readExpanded(...args: Parameters<typeof readFileSync>): string | Buffer {
      if (args[0] !== file) return readFileSync(...args);
      fs.readFileSync = readFileSync;
      const source = readFileSync(file, "utf8");
      return expand(source, file, true) ?? source;
    }
    fs.readFileSync = readExpanded as typeof readFileSync;
    try {
      return load.call(this, file);
    } finally {
      if (fs.readFileSync === readExpanded) fs.readFileSync = readFileSync;
    }
  };
}
