/* Rollup reads no magic comment, so `chunkName` takes the place of the `[name]` in the file name of a lazy file's chunk. */

import { resolve } from "node:path";
import { isScript } from "../../model/language";
import { getChunkName, type ScriptGlob } from "../../pipeline/emit";
import type { Expansion } from "../../pipeline/expand";
import type { OutputOptions } from "./api";

type Chunk = { facadeModuleId?: string | null };

/**
 * Adds the chunk name of each lazy file to `names`, by its real path. Returns the globs that give several files one
 * name, which Rollup cannot honour.
 */
export function collectChunkNames({ globs }: Expansion, names: Map<string, string>): ScriptGlob[] {
  const sharing: ScriptGlob[] = [];
  for (const glob of globs.filter(({ language }) => isScript(language)) as ScriptGlob[]) {
    const { site, settings, members } = glob;
    const isLazy = site.form === "dynamic" || settings.load === "lazy";
    if (!isLazy || !settings.chunkName) continue;
    const own = members.map((member) => getChunkName(member, glob)!);
    members.forEach(({ match }, at) => names.set(match.realPath, own[at]));
    if (new Set(own).size < own.length) sharing.push(glob);
  }
  return sharing;
}

/** For the hook `outputOptions`. Rolldown calls that before any module is read, so the names are looked up later. */
export function withChunkNames<Output extends Pick<OutputOptions, "chunkFileNames">>(
  output: Output,
  names: Map<string, string>,
): Output {
  const { chunkFileNames: given = "[name]-[hash].js" } = output;
  function chunkFileNames(chunk: Chunk): string {
    const template = typeof given === "function" ? given(chunk as never) : given;
    const name = chunk.facadeModuleId && names.get(resolve(chunk.facadeModuleId));
    return name ? template.replace("[name]", () => name.replace(/[[\]]/g, "_")) : template;
  }
  return { ...output, chunkFileNames };
}
