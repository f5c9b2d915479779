import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { getMessage, globError } from "../../model/errors";
import { isWithin, toShortPath } from "../../model/files/paths";
import type { ClosedFolder } from "../../model/glob";
import type { Disk, Reader } from "../../model/host";
import { getLanguage, isScript } from "../../model/language";
import { getPosition } from "../../model/location";
import { createBoundedStore } from "../../model/memo";
import type { ExpandContext } from "../../model/source-file";
import { findSources } from "../../pipeline/match";
import { scanSyntaxTree } from "../../pipeline/scan";
import { parseSpecifier } from "../../pipeline/syntax";
import { createDisk, unlessAbsent, writeWhole } from "../disk";
import { groupByPattern, printDeclarations, type OrdinaryImport } from "./print";
import { isTypeScript, type GlobUse } from "./print/type-needs";
import { indexPatterns, type PatternIndex } from "./pattern-index";
import { chooseTypesFile, findTsconfigWarning, type TypesPlace } from "./place";
import { readScript, type Script } from "./scripts";

export interface TypesProject extends TypesPlace {
  /** The files and folders to read, as real paths. */
  sources: string[];
  closedFolders?: ClosedFolder[];
  /** How each config that builds the file would expand it. */
  getSetups(file: string, reader: Reader): ExpandContext[];
}

export interface Declarations {
  file: string;
  text: string;
  isFresh: boolean;
  /** The scripts that hold a glob. */
  importers: string[];
  /** The base of some glob leads nowhere. */
  lacksBase: boolean;
  warnings: string[];
  /** What the build says of the globs too. */
  globWarnings: string[];
  /** The errors of the globs that have no type. */
  problems: string[];
}

const SCRIPTS = "ts tsx mts cts js jsx mjs cjs vue svelte".split(" ").map((it) => `**/*.${it}`);

/** The specifiers of each file, kept so that a watcher parses only what has changed. */
const specifiersByFile = createBoundedStore<string, { source: string; specifiers: string[] }>(10_000);

export async function createDeclarations(
  project: TypesProject,
  reader: Reader = { disk: createDisk(), depend: () => undefined },
): Promise<Declarations> {
  const scripts = findScripts(project, reader.disk);
  const expanded: Script[] = [];
  for (const script of scripts) {
    const source = reader.disk.read(script) ?? "";
    expanded.push(await readScript(script, source, project.getSetups(script, reader)));
  }
  const importers = expanded.filter(({ globs }) => globs.length > 0).map((it) => it.file);
  const file = chooseTypesFile(project, importers, scripts);

  const groups = groupByPattern(expanded.flatMap(getGlobUses));
  const captured = await findCapturedImports(expanded, indexPatterns(groups.keys()));
  const { text, notes } = printDeclarations(groups, captured, file, (folder) =>
    isInnerFolder(folder, project, reader.disk),
  );
  // Git may have checked the file out with CRLF.
  const isFresh = unlessAbsent(file, () => readFileSync(file, "utf8"))?.replaceAll("\r\n", "\n") === text;
  return {
    file,
    text,
    isFresh,
    importers,
    lacksBase: expanded.some(({ globs, problems }) => problems.length > 0 || globs.some((it) => !it.baseExists)),
    warnings: [...notes, ...findTsconfigWarning(file, importers)],
    globWarnings: expanded.flatMap((it) => it.warnings),
    problems: expanded.flatMap((it) => it.problems),
  };
}

export function writeDeclarations({ file, text }: Declarations): void {
  try {
    writeWhole(file, text);
  } catch (error) {
    throw globError(
      `Cannot write ${file}: ${getMessage(error)}. Choose another place with --out, or in the option "types".`,
    );
  }
}

/** A package may be checked out or installed under any name, also where it lies inside another project. */
function isInnerFolder(folder: string, { root }: TypesProject, disk: Disk): boolean {
  const isBelowRoot = isWithin(disk.realPath(root) ?? root, dirname(folder));
  return isBelowRoot && disk.kindOf(join(folder, "package.json")) !== "file";
}

function findScripts({ sources, closedFolders }: TypesProject, disk: Disk): string[] {
  const files = sources.flatMap((root) =>
    disk.kindOf(root) === "folder"
      ? findSources(root, SCRIPTS, disk, closedFolders).filter((it) => !/\.d\.[cm]?ts$/.test(it))
      : [root],
  );
  return [...new Set(files)].sort();
}

function getGlobUses({ file, source, globs }: Script): GlobUse[] {
  const locate = (at: number): string => `${toShortPath(file)}:${getPosition(source, at).line}`;
  return globs.map((glob) => ({ glob, file, location: locate(glob.site.at) }));
}

/** The imports that are no globs, and that TypeScript may match with one of the globs' `patterns`. */
async function findCapturedImports(expanded: Script[], patterns: PatternIndex): Promise<OrdinaryImport[]> {
  // ts-loader and ts-jest check the expanded code, which imports each match by name.
  const mayBeTypeChecked = ({ file }: Script): boolean => isTypeScript({ file }) || /\.(?:vue|svelte)$/.test(file);
  const ordinaryImports: OrdinaryImport[] = expanded
    .filter(mayBeTypeChecked)
    .flatMap(({ globs }) => globs)
    .flatMap(({ members }) => members.map(({ request, file }) => ({ specifier: request, file })));
  for (const { file, source, hosts, globs: found, problems } of expanded) {
    // The scan itself may have found the mistake, and would throw it again.
    if (problems.length > 0 && found.length === 0) continue;
    if (!patterns.mayCaptureIn(source)) continue;
    const globs = new Set(found.map(({ site }) => site.specifier));
    for (const specifier of scanSpecifiers(file, source)) {
      if (globs.has(specifier) || !patterns.captures(specifier)) continue;
      const request = parseSpecifier(specifier).pattern;
      const files = await Promise.all(hosts.map((host) => host.resolver("esm").file(dirname(file), request)));
      ordinaryImports.push({ specifier, file: files.sort()[0] });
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
