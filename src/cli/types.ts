import { join } from "node:path";
import { getMessage, globError } from "../model/errors";
import { toShortPath } from "../model/files/paths";
import type { Options } from "../model/options";
import { createDeclarations, writeDeclarations, type Reader, type TypesProject } from "../shared/types/update";
import { watchTypes } from "../shared/types/watch";
import { warn } from "./print";
import { createFileExpander, type Project } from "./project";

/** The command `types`. `sources` are the files and folders to read, as real paths. */
export async function runTypes(
  project: Project,
  sources: string[],
  flags: { out?: string; check?: boolean; watch?: boolean },
): Promise<void> {
  const root = process.cwd();
  const chosen = [join(sources[0], "index.ts"), join(root, "src/index.ts")]
    .map((file) => (project.getFileConfig(file)?.options as Options | undefined)?.types)
    .find((types) => typeof types === "string");
  const types: TypesProject = {
    root,
    out: flags.out ?? chosen,
    keepsExistingFile: true,
    sources,
    outputs: () => project.outputs(sources[0]),
    createFileExpander: (reader) => createFileExpander(project, { ...reader, warn }),
  };

  async function update(reader?: Reader): Promise<void> {
    const declarations = await createDeclarations(types, reader);
    const name = toShortPath(declarations.file);
    declarations.warnings.forEach(warn);
    if (declarations.isFresh) return console.log(`${name} is up to date.`);
    if (flags.check) throw globError(`${name} is stale. Run "glob-import-loader types" without --check.`);
    writeDeclarations(declarations);
    console.log(`Wrote ${name}.`);
  }

  if (!flags.watch) return update();
  // A mistake is reported and waited out: the next edit may mend it.
  const report = (error: unknown): void => console.error(`error: ${getMessage(error)}`);
  await watchTypes(types, (reader) => update(reader).catch(report), { persistent: true }).ready;
}
