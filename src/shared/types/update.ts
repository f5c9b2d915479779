import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { globError, messageOf } from "../../model/errors";
import { shortPath } from "../../model/files/paths";
import type { Host } from "../../model/host";
import { isScript, languageOf } from "../../model/language";
import { positionOf } from "../../model/location";
import { createOutputRule, type BuildOutput } from "../../model/output";
import type { ScriptGlob } from "../../pipeline/emit";
import type { Expansion } from "../../pipeline/expand";
import { findFiles } from "../../pipeline/match";
import { scanSyntaxTree } from "../../pipeline/scan";
import { parseSpecifier } from "../../pipeline/syntax";
import { createDisk, unlessAbsent } from "../disk";
import { groupByPattern, printDeclarations, type Bystander } from "./declarations";
import { captures } from "./declarations/ambient-pattern";
import type { Use } from "./declarations/claims";
import { chooseTypesFile, findTsconfigWarning, type TypesPlace } from "./place";

/** A file, run through the pipeline as the build would. */
export interface Opened {
  file: string;
  source: string;
  host: Host;
  expansion?: Expansion;
}

export interface TypesProject extends TypesPlace {
  /** The files and folders to read, as real paths. */
  sources: string[];
  outputs(): BuildOutput[];
  /** Returns a function that opens files. They share what is read from disk. */
  createOpener(depend: Host["depend"]): (file: string) => Promise<Opened>;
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
  const open = project.createOpener(depend);
  const opened: Opened[] = [];
  for (const file of findScripts(project)) opened.push(await open(file));
  const importers = opened.filter(({ expansion }) => expansion).map((it) => it.file);
  const file = chooseTypesFile(
    project,
    importers,
    opened.map((it) => it.file),
  );

  const groups = groupByPattern(opened.flatMap(usesIn));
  const { text, notes } = printDeclarations(groups, await findBystanders(opened, [...groups.keys()]), file);
  // Git may have checked the file out with CRLF.
  const isFresh = unlessAbsent(file, () => readFileSync(file, "utf8"))?.replaceAll("\r\n", "\n") === text;
  return { file, text, isFresh, warnings: [...notes, ...findTsconfigWarning(file, importers)] };
}

/** An editor never sees half a file, and no glob the temporary one. */
export function writeDeclarations({ file, text }: Declarations): void {
  const temporary = join(dirname(file), `.${basename(file)}.${process.pid}.tmp`);
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(temporary, text);
    renameSync(temporary, file);
  } catch (error) {
    if (existsSync(temporary)) rmSync(temporary, { force: true });
    throw globError(
      `Cannot write ${file}: ${messageOf(error)}. Choose another place with --out, or in the option "types".`,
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

function usesIn({ file, source, expansion }: Opened): Use[] {
  const globs = expansion?.globs.filter((glob): glob is ScriptGlob => isScript(glob.language)) ?? [];
  return globs.map((glob) => ({ glob, file, origin: `${shortPath(file)}:${positionOf(source, glob.site.at).line}` }));
}

async function findBystanders(opened: Opened[], patterns: string[]): Promise<Bystander[]> {
  const bystanders: Bystander[] = [];
  for (const { file, source, host, expansion } of opened) {
    if (!patterns.some((pattern) => source.includes(pattern.split("*")[0]))) continue;
    const globs = new Set(expansion?.globs.map(({ site }) => site.specifier));
    for (const specifier of specifiersIn(file, source)) {
      if (globs.has(specifier) || !patterns.some((pattern) => captures(pattern, specifier))) continue;
      const request = parseSpecifier(specifier).pattern;
      bystanders.push({ specifier, file: await host.resolver("esm").file(dirname(file), request) });
    }
  }
  return bystanders;
}

function specifiersIn(file: string, source: string): string[] {
  const known = specifiersByFile.get(file);
  if (known?.source === source) return known.specifiers;
  const language = languageOf(file);
  const scan = language && isScript(language) ? scanSyntaxTree(source, language) : undefined;
  const specifiers = [...(scan?.ordinary ?? []), ...(scan?.sites ?? []).map((site) => site.specifier)];
  specifiersByFile.set(file, { source, specifiers });
  return specifiers;
}
