import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { getMessage, globError } from "../../model/errors";
import { toShortPath } from "../../model/files/paths";
import type { Disk, Host } from "../../model/host";
import { getLanguage, isScript } from "../../model/language";
import { getPosition } from "../../model/location";
import { createBoundedStore } from "../../model/memo";
import type { BuildOutput } from "../../model/output";
import type { ScriptGlob } from "../../pipeline/emit";
import type { Expansion } from "../../pipeline/expand";
import { findSources } from "../../pipeline/match";
import { scanSyntaxTree } from "../../pipeline/scan";
import { parseSpecifier } from "../../pipeline/syntax";
import { createDisk, unlessAbsent } from "../disk";
import { groupByPattern, printDeclarations, type OrdinaryImport } from "./declarations";
import { captures } from "./declarations/ambient-pattern";
import type { GlobUse } from "./declarations/type-needs";
import { chooseTypesFile, findTsconfigWarning, type TypesPlace } from "./place";

/** A file, run through the pipeline as the build would. */
export interface ExpandedFile {
  file: string;
  source: string;
  host: Host;
  expansion?: Expansion;
}

export type Reader = Pick<Host, "disk" | "depend">;

export interface TypesProject extends TypesPlace {
  /** The files and folders to read, as real paths. */
  sources: string[];
  outputs(): BuildOutput[];
  /** Returns a function that expands a file as the build would. */
  createFileExpander(reader: Reader): (file: string) => Promise<ExpandedFile>;
}

export interface Declarations {
  file: string;
  text: string;
  isFresh: boolean;
  warnings: string[];
}

const SCRIPTS = "ts tsx mts cts js jsx mjs cjs vue svelte".split(" ").map((it) => `**/*.${it}`);

/** The specifiers of each file, kept so that a watcher parses only what has changed. */
const specifiersByFile = createBoundedStore<string, { source: string; specifiers: string[] }>(10_000);

export async function createDeclarations(
  project: TypesProject,
  reader: Reader = { disk: createDisk(), depend: () => undefined },
): Promise<Declarations> {
  const open = project.createFileExpander(reader);
  const expanded: ExpandedFile[] = [];
  for (const file of findScripts(project, reader.disk)) expanded.push(await open(file));
  const importers = expanded.filter(({ expansion }) => expansion).map((it) => it.file);
  const file = chooseTypesFile(
    project,
    importers,
    expanded.map((it) => it.file),
  );

  const groups = groupByPattern(expanded.flatMap(getGlobUses));
  const { text, notes } = printDeclarations(groups, await findCapturedImports(expanded, [...groups.keys()]), file);
  // Git may have checked the file out with CRLF.
  const isFresh = unlessAbsent(file, () => readFileSync(file, "utf8"))?.replaceAll("\r\n", "\n") === text;
  return { file, text, isFresh, warnings: [...notes, ...findTsconfigWarning(file, importers)] };
}

/**
 * Writes by renaming a temporary file, so that an editor never sees half of it. The dot keeps globs from matching that
 * file.
 */
export function writeDeclarations({ file, text }: Declarations): void {
  const temporary = join(dirname(file), `.${basename(file)}.${process.pid}.tmp`);
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(temporary, text);
    renameSync(temporary, file);
  } catch (error) {
    if (existsSync(temporary)) rmSync(temporary, { force: true });
    throw globError(
      `Cannot write ${file}: ${getMessage(error)}. Choose another place with --out, or in the option "types".`,
    );
  }
}

function findScripts({ sources, outputs }: TypesProject, disk: Disk): string[] {
  const files = sources.flatMap((root) =>
    disk.kindOf(root) === "folder"
      ? findSources(root, SCRIPTS, disk, outputs()).filter((it) => !/\.d\.[cm]?ts$/.test(it))
      : [root],
  );
  return [...new Set(files)].sort();
}

function getGlobUses({ file, source, expansion }: ExpandedFile): GlobUse[] {
  const globs = expansion?.globs.filter((glob): glob is ScriptGlob => isScript(glob.language)) ?? [];
  return globs.map((glob) => ({
    glob,
    file,
    location: `${toShortPath(file)}:${getPosition(source, glob.site.at).line}`,
  }));
}

async function findCapturedImports(expanded: ExpandedFile[], patterns: string[]): Promise<OrdinaryImport[]> {
  const ordinaryImports: OrdinaryImport[] = [];
  for (const { file, source, host, expansion } of expanded) {
    if (!patterns.some((pattern) => source.includes(pattern.split("*")[0]))) continue;
    const globs = new Set(expansion?.globs.map(({ site }) => site.specifier));
    for (const specifier of scanSpecifiers(file, source)) {
      if (globs.has(specifier) || !patterns.some((pattern) => captures(pattern, specifier))) continue;
      const request = parseSpecifier(specifier).pattern;
      ordinaryImports.push({ specifier, file: await host.resolver("esm").file(dirname(file), request) });
    }
  }
  return ordinaryImports;
}

function scanSpecifiers(file: string, source: string): string[] {
  const known = specifiersByFile.get(file);
  if (known?.source === source) return known.specifiers;
  const language = getLanguage(file);
  const scan = language && isScript(language) ? scanSyntaxTree(source, language) : undefined;
  const specifiers = [...(scan?.ordinary ?? []), ...(scan?.sites ?? []).map((site) => site.specifier)];
  specifiersByFile.set(file, { source, specifiers });
  return specifiers;
}
