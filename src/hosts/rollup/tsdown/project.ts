/* The scripts of a tsdown project, as they can be read before its build. */

import { attempt } from "../../../model/errors";
import type { Reader } from "../../../model/host";
import type { Options } from "../../../model/options";
import type { TypesProject } from "../../../shared/declarations/update";
import { createDisk } from "../../../shared/disk";
import { listClosedFolders } from "../../../shared/output";
import { createRollupHost, type Config } from "../host";
import type { TsdownConfig } from "./api";

export function toProject({ cwd, outDir, alias, platform, tsconfig }: TsdownConfig, options: Options): TypesProject {
  const config: Config = { input: { resolve: alias && { alias }, platform, tsconfig }, root: cwd, isRolldown: true };
  const closedFolders = listClosedFolders([outDir], []);
  return {
    root: cwd,
    out: typeof options.types === "string" ? options.types : undefined,
    sources: [cwd],
    closedFolders,
    getSetups: (file, reader) => [
      { options, host: createRollupHost(file, config, options, { closedFolders, ...reader }) },
    ],
  };
}

/** It passes over what cannot be read, such as a database's folder. If the build needs that, it fails by itself. */
export function createReader(): Reader {
  const disk = createDisk();
  return {
    disk: {
      ...disk,
      list: (folder) => attempt(() => disk.list(folder)) ?? [],
      read: (file) => attempt(() => disk.read(file)),
    },
    depend: () => undefined,
  };
}
