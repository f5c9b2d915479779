import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { getMessage, globError } from "../../model/errors";
import { toShortPath } from "../../model/files/paths";
import type { Host } from "../../model/host";
import { getLanguage, isScript } from "../../model/language";
import { getPosition } from "../../model/location";
import type { BuildOutput } from "../../model/output";
import { createOutputRule } from "../../model/output/rule";
import type { ScriptGlob } from "../../pipeline/emit";
import type { Expansion } from "../../pipeline/expand";
import { findFiles } from "../../pipeline/match";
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

export interface TypesProject extends TypesPlace {
  /** The files and folders to read, as real paths. */
  sources: string[];
  outputs(): BuildOutput[];
  /** Returns a function that expands a file as the build would. Its calls share their listings. */
  createFileExpander(depend: Host["depend"]): (file: string) => Promise<ExpandedFile>;
}

export interface Declarations {
  file: string;
  text: string;
  isFresh: boolean;
  warnings: string[];
}

const SCRIPTS = ["**/*.@(ts|tsx|mts|cts|js|jsx|mjs|cjs|vue|svelte)"];

/** The specifiers of each file, kept so that a watcher parses only what has changed. */
const specifiersByFile = new Map<string, { source: string; specifiers: string[] }>();

export async function createDeclarations(
  project: TypesProject,
  depend: Host["depend"] = () => undefined,
): Promise<Declarations> {
  const open = project.createFileExpander(depend);
  const expanded: ExpandedFile[] = [];
  for (const file of findScripts(project)) expanded.push(await open(file));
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

function findScripts({ sources, outputs }: TypesProject): string[] {
  const disk = createDisk();
  const files = sources.flatMap((root) => {
    if (disk.kindOf(root) !== "folder") return [root];
    const judge = createOutputRule(outputs(), { importer: "", folders: [root] });
    return findFiles(root, SCRIPTS, disk, ["**/*.d.{ts,mts,cts}"]).filter((file) => !judge(file));
  });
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
