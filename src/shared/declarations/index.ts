/* The option `types`: a build keeps the declaration file fresh, as the command `types` does. */

import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { getMessage } from "../../model/errors";
import { isWithin } from "../../model/files/paths";
import type { Reader } from "../../model/host";
import type { OutputJudge } from "../../model/output";
import { findNearestTsconfig } from "../resolve/tsconfig";
import type { WatchOptions } from "../searches";
import { createDeclarations, writeDeclarations, type TypesProject } from "./update";
import { watchTypes } from "./watch";

export interface TypesSetup {
  /** The build's folder. */
  context: string;
  types: true | string;
  /** Set while the build watches. */
  watchOptions?: WatchOptions;
  getSetups: TypesProject["getSetups"];
  /** Another config, which may know a base that this one does not, has yet to come by. */
  expectsSiblings?(): boolean;
  output?: OutputJudge;
  warn(message: string): void;
}

export interface FreshTypes {
  /** Resolves after the first update. */
  ready: Promise<void>;
  update(): Promise<void>;
  /** While the build watches: updates now if something has changed. */
  check?(): Promise<void>;
  close(): void;
}

export function keepTypesFresh(setup: TypesSetup): FreshTypes {
  const { context, types, output, getSetups } = setup;
  // The project is the folder of the nearest tsconfig, since a build's context is often `src`. A tsconfig above the
  // working folder belongs to a whole repository, and does not count.
  const above = dirname(findNearestTsconfig(context) ?? `${context}/none`);
  const root = isWithin(process.cwd(), above) ? above : context;
  const project: TypesProject = { root, out: types === true ? undefined : types, sources: [root], output, getSetups };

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

  const watcher = setup.watchOptions && watchTypes(project, update, setup.watchOptions);
  return { ready: watcher?.ready ?? update(), update, check: watcher?.check, close: () => watcher?.close() };
}
