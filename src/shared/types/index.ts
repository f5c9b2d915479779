/* The option `types`: a build keeps the declaration file fresh, as the command `types` does. */

import { dirname } from "node:path";
import { getMessage } from "../../model/errors";
import { isWithin } from "../../model/files/paths";
import type { Disk, Host } from "../../model/host";
import type { Options } from "../../model/options";
import type { BuildOutput } from "../../model/output";
import { run } from "../../model/task";
import { expandFile } from "../../pipeline/expand";
import { findNearestTsconfig } from "../resolve/tsconfig";
import type { WatchOptions } from "../watch";
import { createDeclarations, writeDeclarations, type Reader, type TypesProject } from "./update";
import { watchTypes } from "./watch";

export interface TypesSetup {
  /** The build's folder. */
  context: string;
  types: true | string;
  /** Set while the build watches. */
  watchOptions?: WatchOptions;
  optionsFor(file: string): Options;
  createHost(file: string, parts: Pick<Host, "depend" | "warn"> & { disk: Disk }): Host;
  outputs(): BuildOutput[];
  warn(message: string): void;
}

export interface FreshTypes {
  /** Resolves to the declaration file after the first update, or to nothing if that failed. */
  ready: Promise<string | undefined>;
  update(): Promise<void>;
  close(): void;
}

export function keepTypesFresh(setup: TypesSetup): FreshTypes {
  const { context, types, outputs } = setup;
  // The project is the folder of the nearest tsconfig, since a build's context is often `src`. A tsconfig above the
  // working folder belongs to a whole repository, and does not count.
  const above = dirname(findNearestTsconfig(context) ?? `${context}/none`);
  const root = isWithin(process.cwd(), above) ? above : context;
  const project: TypesProject = {
    root,
    out: types === true ? undefined : types,
    sources: [root],
    outputs,
    createFileExpander({ disk, depend }) {
      return async (file) => {
        const source = disk.read(file) ?? "";
        // The build itself warns of its globs.
        const host = setup.createHost(file, { disk, depend, warn: () => undefined });
        return { file, source, host, expansion: await run(expandFile({ source, file }, setup.optionsFor(file), host)) };
      };
    },
  };

  let file: string | undefined;
  let said = new Set<string>();
  async function update(reader?: Reader): Promise<void> {
    let warnings: string[];
    try {
      const declarations = await createDeclarations(project, reader);
      if (!declarations.isFresh) writeDeclarations(declarations);
      ({ file, warnings } = declarations);
    } catch (error) {
      warnings = [`The types of the glob imports are not up to date: ${getMessage(error)}`];
    }
    for (const warning of warnings) if (!said.has(warning)) setup.warn(warning);
    said = new Set(warnings);
  }

  const watcher = setup.watchOptions && watchTypes(project, update, setup.watchOptions);
  return { ready: (watcher?.ready ?? update()).then(() => file), update, close: () => watcher?.close() };
}
