import { basename, resolve } from "node:path";
import type { AssetInfo, Chunk, Compilation } from "webpack";
import { findRealPlace } from "../../../../model/files/paths";
import type { Disk } from "../../../../model/host";
import type { WrittenFile } from "../../../../model/output/evidence";

export interface Asset extends WrittenFile {
  name: string;
  /** The real path of the file that it is a copy of. */
  source?: string;
}

/** A compilation's assets, at their places below the real output `folder`. */
export function listAssets(compilation: Compilation, folder: string, disk: Disk): Asset[] {
  const context = findRealPlace(compilation.compiler.context, disk);
  return compilation.getAssets().map(({ name, info }) => {
    const file = name.replace(/[?#].*/, "");
    const source = info.sourceFilename?.replace(/\?.*/, "");
    return {
      name,
      path: resolve(folder, file),
      hashes: findHashes(file, info),
      source: source && resolve(context, source),
    };
  });
}

/** A loader that makes its own hash, as file-loader does, only marks the asset as immutable. */
function findHashes(file: string, { contenthash, chunkhash, fullhash, modulehash, immutable }: AssetInfo): string[] {
  const given = [contenthash, chunkhash, fullhash, modulehash]
    .flatMap((it) => it ?? [])
    .filter((it) => file.includes(it));
  return given.length === 0 && immutable ? (basename(file).match(/[\da-f]{8,}(?=\.)/) ?? []) : given;
}

/**
 * With `img/[name][ext]`, an image may be written to the very place that it was read from, and is then no output. But it
 * is if another of the `matched` files, of the same name, was written there too.
 */
export function withoutSourcesInPlace(assets: Asset[], getMatched: () => string[]): Asset[] {
  if (!assets.some(({ path, source }) => path === source)) return assets;
  const sources = new Set(assets.map(({ source }) => source));
  const unaccounted = new Set(getMatched().flatMap((file) => (sources.has(file) ? [] : basename(file))));
  return assets.filter(({ path, source }) => path !== source || unaccounted.has(basename(path)));
}

/** The files of the chunks that hold nothing but some of `modules`, which are real paths. */
export function listChunkFilesOf(modules: Set<string>, { chunks, chunkGraph }: Compilation): Set<string> {
  const holdsNoOther = (chunk: Chunk): boolean => {
    const held = chunkGraph.getChunkModules(chunk).flatMap((it) => it.nameForCondition() ?? []);
    return held.length > 0 && held.every((it) => modules.has(it));
  };
  return new Set(modules.size > 0 ? [...chunks].filter(holdsNoOther).flatMap(({ files }) => [...files]) : []);
}
