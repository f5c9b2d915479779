import { join } from "node:path";
import { attempt } from "../errors";
import type { Reader } from "../host";
import { climb } from "./paths";

/** A package.json, with the folder that holds it. */
export interface Manifest {
  folder: string;
  name?: string;
  version?: string;
  exports?: unknown;
  imports?: unknown;
  [field: string]: unknown;
}

export function findNearestManifest(start: string, host: Reader): Manifest | undefined {
  for (const folder of climb(start)) {
    const file = join(folder, "package.json");
    const text = host.disk.read(file);
    host.depend(text === undefined ? "missing" : "files", file);
    // The bundler reports a broken package.json itself.
    if (text !== undefined) return attempt(() => ({ ...JSON.parse(text), folder }));
  }
  return undefined;
}
