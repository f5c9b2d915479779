/* A script that is imported as text stays as it is written. */

import type { PluginContext } from "./api";

/** Those of Rolldown's `moduleTypes` that do not run a file. */
const DATA_TYPES = new Set(["text", "base64", "dataurl", "binary", "asset", "copy", "empty"]);

/** Whether the tool says so, before any plugin has had the file. */
export function isData(context: PluginContext, id: string, moduleType = "js"): boolean {
  const type = context.getModuleInfo(id)?.attributes?.type;
  return DATA_TYPES.has(moduleType) || type === "text" || type === "bytes";
}

export interface Originals {
  keep(id: string, source: string, expanded: string): void;
  /** For the last `transform`. */
  restore(code: string, id: string): { code: string; map: { mappings: "" } } | undefined;
}

/** A plugin such as rollup-plugin-string makes its string after our turn, and tells no one which files it takes. */
export function createOriginals(): Originals {
  const texts = new Map<string, { source: string; expanded: string }>();
  return {
    keep(id, source, expanded) {
      texts.set(id, { source, expanded });
    },
    restore(code, id) {
      const kept = texts.get(id);
      if (!kept) return undefined;
      texts.delete(id);
      const quoted = JSON.stringify(kept.expanded);
      if (!code.includes(quoted)) return undefined;
      return { code: code.replaceAll(quoted, () => JSON.stringify(kept.source)), map: { mappings: "" } };
    },
  };
}
