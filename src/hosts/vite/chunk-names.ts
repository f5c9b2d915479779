/* Vite reads no magic comment, so `chunkName` takes the place of the `[name]` in the file name of a lazy file's chunk. */

import { resolve } from "node:path";
import type { Plugin } from "vite" with { "resolution-mode": "import" };
import { isScript } from "../../model/language";
import { getChunkName, type ScriptGlob } from "../../pipeline/emit";
import type { Expansion } from "../../pipeline/expand";

/**
 * Adds the chunk name of each lazy file to `names`, by its real path. Returns the globs that give several files one
 * name, which Vite cannot honour.
 */
export function collectChunkNames({ globs }: Expansion, names: Map<string, string>): ScriptGlob[] {
  return (globs.filter(({ language, settings }) => isScript(language) && settings.chunkName) as ScriptGlob[])
    .filter(({ site, settings }) => site.form === "dynamic" || settings.load === "lazy")
    .filter((glob) => {
      const own = glob.members.map((member) => getChunkName(member, glob)!);
      glob.members.forEach(({ match }, at) => names.set(match.realPath, own[at]));
      return new Set(own).size < own.length;
    });
}

export function applyChunkNames(names: Map<string, string>): Plugin["outputOptions"] {
  return ({ chunkFileNames: given = "[name]-[hash].js", ...rest }) => ({
    ...rest,
    // Rolldown calls this hook before any module is read, so the names are looked up later.
    chunkFileNames(chunk) {
      const template = typeof given === "function" ? given(chunk) : given;
      const name = chunk.facadeModuleId && names.get(resolve(chunk.facadeModuleId));
      return name ? template.replace("[name]", () => name.replace(/[[\]]/g, "_")) : template;
    },
  });
}
