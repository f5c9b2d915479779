import { resolve } from "node:path";
import type { WebpackOptionsNormalized } from "webpack";
import type { ClosedFolder } from "../../model/glob";
import { listClosedFolders } from "../../shared/output";
import { listCaches } from "./bundler";

/** The folders of a config's output and caches that no wildcard enters. */
export function readClosedFolders(options: WebpackOptionsNormalized): ClosedFolder[] {
  return listClosedFolders([resolve(options.output.path ?? "dist")], listCacheFolders(options));
}

export function listCacheFolders(options: WebpackOptionsNormalized): string[] {
  const settings = listCaches(options).flatMap(({ cacheDirectory, cacheLocation, storage }) => [
    cacheDirectory,
    cacheLocation,
    storage?.directory,
    storage?.location,
  ]);
  return settings.flatMap((folder) => (folder ? resolve(options.context ?? ".", folder) : []));
}
