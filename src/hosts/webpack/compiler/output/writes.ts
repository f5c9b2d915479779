/* What a compilation is about to write and to delete. */

import { basename, join, resolve, sep } from "node:path";
import type { Asset, AssetInfo, Compilation } from "webpack";
import { findRealPlace } from "../../../../model/files/paths";
import { once } from "../../../../model/memo";
import type { OutputCheck } from "../../../../model/output";
import { createDisk } from "../../../../shared/disk";
import { createLocator, hasContent, type Writes, type WrittenFile } from "../../../../shared/output";
import { isRspack } from "../../bundler";

export interface WrittenAsset extends WrittenFile {
  name: string;
}

export interface AssetWrites extends Writes {
  files: WrittenAsset[];
}

export function readWrites(compilation: Compilation, checks: OutputCheck[]): AssetWrites {
  const { output } = compilation.options;
  const disk = createDisk();
  const fill = (template: string): string => compilation.getPath(template, { hash: compilation.hash ?? undefined });
  const folder = findRealPlace(resolve(fill(output.path!)), disk);
  const hashesOfFolder = output.path!.match(/\[(?:full)?hash(?::\d+)?\]/g)?.map(fill) ?? [];
  const locate = createLocator(folder);
  const assets = compilation.getAssets();

  const isInPlace = createInPlaceTest(compilation, assets, checks);
  const files = assets.map((asset) => {
    const file = asset.name.replace(/[?#].*/, "");
    const path = locate(file);
    const hashes = [...hashesOfFolder, ...findHashes(file, asset.info)];
    return { name: asset.name, path, hashes, isInPlace: isInPlace(asset, path) };
  });
  // With `keep` or `dry`, the config has said what is to stay.
  const { clean } = output;
  const isCleaned = typeof clean === "object" ? !clean.keep && !clean.dry : clean;
  return { folders: [folder], files, cleaned: isCleaned ? { folders: [folder], setting: "output.clean" } : undefined };
}

/** Returns a test of whether an asset is a matched file that is copied onto itself, unchanged. */
function createInPlaceTest(
  compilation: Compilation,
  assets: readonly Asset[],
  checks: OutputCheck[],
): (asset: Asset, path: string) => boolean {
  const root = findRealPlace(compilation.options.context!, createDisk());
  const getMatched = once(() => new Set(checks.flatMap(({ matches }) => matches.map(({ realPath }) => realPath))));
  const getRead = once(() => [...compilation.fileDependencies]);

  function findSource({ info }: Asset): string | undefined {
    const name = info.sourceFilename?.replace(/\?.*/, "");
    if (!name) return name;
    const isCopiedByRspack = info.copied && isRspack(compilation.compiler);
    if (!isCopiedByRspack) return resolve(root, name);
    // CopyRspackPlugin counts the name from a folder that it does not tell.
    const candidates = getRead().filter((file) => file.endsWith(join(sep, name)));
    return candidates.length === 1 ? candidates[0] : undefined;
  }

  // Two images of one name and content become one asset, which names only one of them as its source.
  const getSharedNames = once(() => {
    const sources = new Set(assets.map(findSource));
    return new Set([...getMatched()].filter((file) => !sources.has(file)).map((file) => basename(file)));
  });
  return (asset, path) => {
    if (!asset.info.sourceFilename || !getMatched().has(path)) return false;
    const isOwnSource = findSource(asset) === path && !getSharedNames().has(basename(path));
    return isOwnSource && hasContent(path, asset.source.source());
  };
}

/** A loader that makes its own hash, as file-loader does, only marks the asset as immutable. */
function findHashes(file: string, info: AssetInfo): string[] {
  const stated = [info.contenthash, info.chunkhash, info.fullhash, info.modulehash].flat();
  const hashes = stated.flatMap((hash) => (hash && file.includes(hash) ? hash : []));
  if (hashes.length > 0 || !info.immutable) return hashes;
  return basename(file).match(/[\da-f]{8,}(?=\.)/g) ?? [];
}
