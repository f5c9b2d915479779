/* The option `types`: a build keeps the declaration file fresh, as the command `types` does. */

import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { getMessage } from "../../model/errors";
import { isWithin } from "../../model/files/paths";
import type { Reader } from "../../model/host";
import { findNearestTsconfig } from "../resolve/tsconfig";
import type { WatchOptions } from "../searches";
import { createDeclarations, writeDeclarations, type TypesProject } from "./update";
import { watchTypes, type FreshTypes } from "./watch";

export type { FreshTypes };

export interface TypesSetup extends Pick<TypesProject, "getSetups" | "closedFolders"> {
  /** The build's folder. */
  context: string;
  types: true | string;
  /** Set while the build watches. */
  watchOptions?: WatchOptions;
  /** Another config, which may know a base that this one does not, has yet to come by. */
  expectsSiblings?(): boolean;
  warn(message: string): void;
}

export function keepTypesFresh(setup: TypesSetup): FreshTypes {
  const { context, types, closedFolders, getSetups } = setup;
  // The project is the folder of the nearest tsconfig, since a build's context is often `src`. A tsconfig above the
  // working folder belongs to a whole repository, and does not count.
  const anyFileInContext = `${context}/none`;
  const projectFolder = dirname(findNearestTsconfig(context) ?? anyFileInContext);
  const root = isWithin(process.cwd(), projectFolder) ? projectFolder : context;
  const project: TypesProject = {
    root,
    out: types === true ? undefined : types,
    sources: [root],
    closedFolders,
    getSetups,
  };

  /** The warnings of the last update, which are not given again. */
  let said = new Set<string>();
  async function update(reader?: Reader): Promise<void> {
    let warnings: string[];
    try {
      const declarations = await createDeclarations(project, reader);
      const mayBeWrong = declarations.lacksBase && setup.expectsSiblings?.() && existsSync(declarations.file);
      if (!declarations.isFresh && !mayBeWrong) writeDeclarations(declarations);
      const untyped = declarations.problems.map((problem) => `This import has no type: ${problem}`);
      warnings = mayBeWrong ? [] : [...declarations.warnings, ...untyped];
    } catch (error) {
      warnings = [`The types of the glob imports are not up to date: ${getMessage(error)}`];
    }
    for (const warning of warnings) if (!said.has(warning)) setup.warn(warning);
    said = new Set(warnings);
  }

  return setup.watchOptions ? watchTypes(project, update, setup.watchOptions) : { ready: update(), update };
}
