import { basename, resolve } from "node:path";
import type { AssetInfo, Compilation } from "webpack";
import { createLocator, type Asset, type OutputConfig } from "../../../../shared/output";

export interface NamedAsset extends Asset {
  name: string;
  /** The real path of the file that it is a copy of. */
  source?: string;
}

/** A compilation's assets, at the places where they really land. */
export function listAssets(compilation: Compilation, { folder, context }: OutputConfig): NamedAsset[] {
  const locate = createLocator(folder);
  return compilation.getAssets().map(({ name, info }) => {
    const [file, source] = [name.replace(/[?#].*/, ""), info.sourceFilename?.replace(/\?.*/, "")];
    return { name, path: locate(file), hash: findHash(file, info), source: source && resolve(context, source) };
  });
}

/** A loader that makes its own hash, as file-loader does, only marks the asset as immutable. */
function findHash(file: string, info: AssetInfo): string | undefined {
  const hashes = [info.contenthash, info.chunkhash, info.fullhash, info.modulehash].flat();
  const given = hashes.find((it) => it && file.includes(it));
  return given ?? (info.immutable ? basename(file).match(/[\da-f]{8,}(?=\.)/)?.[0] : undefined);
}

/**
 * With `img/[name][ext]`, an image may be written to the very place that it was read from, and is then no output. But it
 * is if another of the `matched` files, of the same name, was written there too.
 */
export function withoutSourcesInPlace(assets: NamedAsset[], getMatched: () => string[]): NamedAsset[] {
  if (!assets.some(({ path, source }) => path === source)) return assets;
  const sources = new Set(assets.map(({ source }) => source));
  const unaccounted = new Set(getMatched().flatMap((file) => (sources.has(file) ? [] : basename(file))));
  return assets.filter(({ path, source }) => path !== source || unaccounted.has(basename(path)));
}
