import { join } from "node:path";
import { getConfiguredSetups } from "../hosts/webpack/compiler/declarations";
import { getMessage, globError } from "../model/errors";
import { toShortPath } from "../model/files/paths";
import type { Reader } from "../model/host";
import { memoize } from "../model/memo";
import type { Options } from "../model/options";
import { createDeclarations, writeDeclarations, type TypesProject } from "../shared/declarations/update";
import { watchTypes } from "../shared/declarations/watch";
import { warn } from "./print";
import { warnOfDefaults, type Project } from "./project";

/** The command `types`. `sources` are the files and folders to read, as real paths. */
export async function runTypes(
  project: Project,
  sources: string[],
  flags: { out?: string; check?: boolean; watch?: boolean },
): Promise<void> {
  const root = process.cwd();
  const ofTypesRule = [join(sources[0], "index.ts"), join(root, "src/index.ts")]
    .map((file) => project.getFileConfig(file).options as Options | undefined)
    .find((options) => options?.types);
  const warnOnce = memoize(warn);
  const types: TypesProject = {
    root,
    out: flags.out ?? (typeof ofTypesRule?.types === "string" ? ofTypesRule.types : undefined),
    keepsExistingFile: true,
    sources,
    closedFolders: project.getFileConfig(sources[0]).closedFolders,
    getSetups(file, reader) {
      const parts = { ...reader, warn: warnOnce };
      return getConfiguredSetups(file, project.getFileConfigs(file), ofTypesRule ?? {}, parts);
    },
  };

  async function update(reader?: Reader): Promise<void> {
    const declarations = await createDeclarations(types, reader);
    const name = toShortPath(declarations.file);
    const unruled = declarations.importers.find((file) => !project.getFileConfig(file).options);
    if (unruled && !ofTypesRule) warnOfDefaults(project, unruled);
    [...declarations.globWarnings, ...declarations.warnings].forEach(warn);
    if (!declarations.isFresh && flags.check)
      throw globError(`${name} is stale. Run "glob-import-loader types" without --check.`);
    if (!declarations.isFresh) writeDeclarations(declarations);
    console.log(declarations.isFresh ? `${name} is up to date.` : `Wrote ${name}.`);
    if (declarations.problems.length > 0) throw globError(declarations.problems.join("\nerror: "));
  }

  if (!flags.watch) return update();
  // A mistake is reported and waited out: the next edit may mend it.
  const report = (error: unknown): void => console.error(`error: ${getMessage(error)}`);
  await watchTypes(types, (reader) => update(reader).catch(report), { persistent: true }).ready;
}
