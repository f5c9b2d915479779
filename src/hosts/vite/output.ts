/* What `vite build` writes, as `Output` takes it. */

import { parse, relative, resolve } from "node:path";
import type { ResolvedConfig } from "vite" with { "resolution-mode": "import" };
import { findRealPlace, isWithin } from "../../model/files/paths";
import { findSources } from "../../pipeline/match";
import { createDisk } from "../../shared/disk";
import { createLocator, toTemplates, type Asset, type OutputConfig } from "../../shared/output";

type Templates = Partial<Record<`${"entry" | "chunk" | "asset"}FileNames`, unknown>>;

export function readViteOutput({ root, cacheDir, publicDir, build }: ResolvedConfig): OutputConfig {
  const disk = createDisk();
  const [context, folder, cache] = [".", build.outDir, cacheDir].map((it) => findRealPlace(resolve(root, it), disk));
  const hashed = (ending: string): string => `${build.assetsDir}/[name]-[hash]${ending}`;
  const [given = {}] = [build.rollupOptions.output ?? []].flat() as Templates[];
  const { entryFileNames = hashed(".js"), chunkFileNames = hashed(".js"), assetFileNames = hashed("[ext]") } = given;
  const { input = "index.html" } = build.rollupOptions;
  const isUnnamed = typeof input === "string" || Array.isArray(input);
  const inputs = isUnnamed ? [input].flat().map((file) => [parse(file).name, file]) : Object.entries(input);
  const ofLibrary = build.lib || build.ssr ? "[any]" : undefined;
  return {
    context,
    folder,
    cacheFolders: isWithin(cache, context) ? [] : [cache],
    entries: Object.fromEntries(inputs.map(([name, file]) => [name, [resolve(context, file)]])),
    chunkTemplates: toTemplates([entryFileNames, chunkFileNames, hashed(".css"), ofLibrary]),
    assetTemplates: toTemplates([assetFileNames]),
    hashLength: 8,
    isHashHex: false,
    isCleaned: build.emptyOutDir ?? isWithin(context, folder),
    copiesFiles: Boolean(publicDir) && build.copyPublicDir && disk.kindOf(publicDir) === "folder",
  };
}

/** The files of a bundle, and the copies of the public folder's. */
export function listViteAssets(names: string[], { folder, copiesFiles }: OutputConfig, publicDir: string): Asset[] {
  const disk = createDisk();
  const locate = createLocator(folder);
  const from = copiesFiles ? findRealPlace(publicDir, disk) : folder;
  const copied = from === folder ? [] : findSources(from, ["**/*"], disk, undefined);
  return [
    ...copied.map((file) => ({ path: locate(relative(from, file)) })),
    ...names.map((name) => ({ path: locate(name), hash: /[.-]([\w-]{8})\.\w+$/.exec(name)?.[1] })),
  ];
}
