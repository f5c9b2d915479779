import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Host } from "../../../model/host";
import { unlessAbsent } from "../tree/disk";

/** A package.json, with the folder that holds it. */
export interface Manifest {
  folder: string;
  name?: string;
  exports?: unknown;
  imports?: unknown;
}

export function nearestManifest(folder: string, depend: Host["depend"]): Manifest | undefined {
  const file = join(folder, "package.json");
  const text = unlessAbsent(file, () => readFileSync(file, "utf8"));
  depend(text === undefined ? "missing" : "files", file);
  if (text === undefined) return dirname(folder) === folder ? undefined : nearestManifest(dirname(folder), depend);
  try {
    return { ...JSON.parse(text.replace(/^\uFEFF/, "")), folder };
  } catch {
    // The bundler reports a broken package.json itself.
    return undefined;
  }
}
