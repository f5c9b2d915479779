/* An importer that comes from a persistent cache runs no loader, so the error of a refused build would not come again. */

import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Compilation, Compiler, NormalModule } from "webpack";
import { attempt } from "../../../../model/errors";
import { writeWhole } from "../../../../shared/disk";
import { hasPersistentCache, isRspack, PLUGIN } from "../../bundler";
import { listCacheFolders } from "../../closed-folders";

/**
 * Rspack cannot be told afterwards to leave a module out of its cache. So each importer depends on this file of the cache
 * folder being missing, and a refused build makes it.
 */
export function locateRefusalMarker(compiler: Compiler): string | undefined {
  if (!isRspack(compiler) || !hasPersistentCache(compiler)) return undefined;
  const { name = "", mode } = compiler.options;
  const [folder] = listCacheFolders(compiler.options);
  return folder && join(folder, `${PLUGIN}-refused-${encodeURIComponent(name)}-${mode}`);
}

/** Has the next process build the modules of these files again. */
export function keepFromCache(compilation: Compilation, files: Set<string | undefined>): void {
  const { compiler } = compilation;
  if (files.size === 0 || !hasPersistentCache(compiler)) return;
  const marker = locateRefusalMarker(compiler);
  if (marker && !existsSync(marker)) attempt(() => writeWhole(marker, ""));
  if (isRspack(compiler)) return;
  for (const module of compilation.modules) {
    const file = (module as NormalModule).resourceResolveData?.path;
    if (file && files.has(file) && module.buildInfo) module.buildInfo.cacheable = false;
  }
}

export function clearRefusal(compiler: Compiler): void {
  const marker = locateRefusalMarker(compiler);
  if (marker) attempt(() => rmSync(marker, { force: true }));
}
