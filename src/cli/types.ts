import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { globError, messageOf } from "../model/errors";
import type { Host } from "../model/host";
import { isScript } from "../model/language";
import { positionOf } from "../model/location";
import { createOutputRule } from "../model/output";
import type { ScriptGlob } from "../pipeline/emit/script";
import { glob } from "../pipeline/match/pattern";
import { diskTree } from "../pipeline/match/tree";
import { createDisk, unlessAbsent } from "../pipeline/match/tree/disk";
import { scanSyntaxTree } from "../pipeline/scan/script";
import { parseSpecifier } from "../pipeline/syntax/specifier";
import { groupByPattern, printDeclarations, type Bystander } from "./declarations";
import { captures } from "./declarations/ambient-pattern";
import type { Use } from "./declarations/claims";
import { shortPath, warn } from "./print";
import { createOpener, type Opened, type Project } from "./project";

export interface TypesJob {
  project: Project;
  /** The files and folders to read, as real paths. */
  roots: string[];
  out: string;
  check: boolean;
}

const SCRIPTS = ["**/*.@(ts|tsx|mts|cts|js|jsx|mjs|cjs|vue|svelte)"];

/** Brings the declaration file up to date, or with `check` throws if it is not. */
export async function updateTypes({ project, roots, out, check }: TypesJob, depend: Host["depend"]): Promise<void> {
  const open = createOpener(project, { depend, warn });
  const opened: Opened[] = [];
  for (const file of scriptsIn(roots, project)) opened.push(await open(file));
  const groups = groupByPattern(opened.flatMap(usesIn));
  const bystanders = await findBystanders(opened, [...groups.keys()]);
  const { text, notes } = printDeclarations(groups, bystanders, out);
  notes.forEach(warn);

  // Git may have checked the file out with CRLF.
  if (unlessAbsent(out, () => readFileSync(out, "utf8"))?.replaceAll("\r\n", "\n") === text) {
    console.log(`${shortPath(out)} is up to date.`);
  } else if (check) {
    throw globError(`${shortPath(out)} is stale. Run "glob-import-loader types" without --check.`);
  } else {
    writeWhole(out, text);
    console.log(`Wrote ${shortPath(out)}.`);
  }
}

function scriptsIn(roots: string[], project: Project): string[] {
  const disk = createDisk();
  const files = roots.flatMap((root) => {
    if (disk.kindOf(root) !== "folder") return [root];
    const judge = createOutputRule(project.outputs(root), { importer: "", folders: [root] });
    const tree = diskTree(root, { nodeModules: true }, disk);
    return glob(tree, SCRIPTS, { ignore: ["**/*.d.{ts,mts,cts}"] }).flatMap((item) =>
      item.isFolder || judge(item.realPath) ? [] : [item.realPath],
    );
  });
  return [...new Set(files)].sort();
}

function usesIn({ file, source, expansion }: Opened): Use[] {
  const globs = expansion?.globs.filter((glob): glob is ScriptGlob => isScript(glob.language)) ?? [];
  return globs.map((glob) => ({
    glob,
    origin: `${shortPath(file)}:${positionOf(source, glob.site.at).line}`,
  }));
}

async function findBystanders(opened: Opened[], patterns: string[]): Promise<Bystander[]> {
  const bystanders: Bystander[] = [];
  for (const { file, source, language, host, expansion } of opened) {
    if (!language || !isScript(language) || !patterns.some((pattern) => source.includes(pattern.split("*")[0])))
      continue;
    const globs = new Set(expansion?.globs.map(({ site }) => site.specifier));
    const scan = scanSyntaxTree(source, language);
    for (const specifier of [...(scan?.ordinary ?? []), ...(scan?.sites ?? []).map((site) => site.specifier)]) {
      if (globs.has(specifier) || !patterns.some((pattern) => captures(pattern, specifier))) continue;
      const request = parseSpecifier(specifier).pattern;
      bystanders.push({ specifier, file: await host.resolver("esm").file(dirname(file), request) });
    }
  }
  return bystanders;
}

/** An editor never sees half a file. */
function writeWhole(file: string, text: string): void {
  const temporary = `${file}.${process.pid}.tmp`;
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(temporary, text);
    renameSync(temporary, file);
  } catch (error) {
    if (existsSync(temporary)) rmSync(temporary, { force: true });
    throw globError(`Cannot write ${file}: ${messageOf(error)}. Choose another place with --out.`);
  }
}
