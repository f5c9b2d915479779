import { dirname, join } from "node:path";
import type { SearchHost } from "../host";

/** A package.json, with the folder that holds it. */
export interface Manifest {
  folder: string;
  name?: string;
  version?: string;
  exports?: unknown;
  imports?: unknown;
}

export function findNearestManifest(folder: string, host: Pick<SearchHost, "disk" | "depend">): Manifest | undefined {
  const file = join(folder, "package.json");
  const text = host.disk.read(file);
  host.depend(text === undefined ? "missing" : "files", file);
  if (text === undefined) return dirname(folder) === folder ? undefined : findNearestManifest(dirname(folder), host);
  try {
    return { ...JSON.parse(text), folder };
  } catch {
    // The bundler reports a broken package.json itself.
    return undefined;
  }
}
