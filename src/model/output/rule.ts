/* The rule that tells a build's output from a source. docs/patterns.md states it for users. */

import { basename, dirname, extname, relative, sep } from "node:path";
import { isWithin, toSlashes } from "../files/paths";
import { getLanguage } from "../language";
import { memo } from "../memo";
import { USUAL_OUTPUT_FOLDER, type BuildOutput, type GlobScope } from "./index";
import { createFolderPattern, holdsHash, type NamePatterns } from "./templates";

/** Why a file is skipped. */
export interface Verdict {
  reason: string;
  /** It may be a source. Unless the build then writes it, there is a warning. */
  isDoubtful?: boolean;
}

const OUTPUT: Verdict = { reason: "written by a build" };
const CACHE: Verdict = { reason: "in a build's cache" };
const DOUBTFUL: Verdict = { reason: "in a build's output folder, where it may be output", isDoubtful: true };

const expressions = new Map<string, RegExp>();
const compiled = (source: string): RegExp => memo(expressions, source, () => new RegExp(source));
const writtenSets = new WeakMap<string[], Set<string>>();

/** Returns a function that says why a glob skips a path, or nothing if the path is a source. */
export function createOutputRule(outputs: BuildOutput[], scope: GlobScope): (path: string) => Verdict | undefined {
  const namesOwnFolder = outputs.some((it) => it.isOwn && namesFolder(scope, it.folder));
  const rules = outputs.map((output) => createBuildRule(output, scope, namesOwnFolder));
  return (path) => {
    const verdicts = rules.map((rule) => rule(path));
    return verdicts.find((it) => it && !it.isDoubtful) ?? verdicts.find(Boolean);
  };
}

function createBuildRule(
  output: BuildOutput,
  scope: GlobScope,
  namesOwnFolder: boolean,
): (path: string) => Verdict | undefined {
  const { folder, names, isOwn } = output;
  const holdsSources = (it: string): boolean => [...output.sources, scope.importer].some((path) => isWithin(it, path));
  const isAmongSources = holdsSources(folder);
  const isNamed = namesFolder(scope, folder);
  const parent = dirname(folder);
  // A pattern that names another build's folder, as `./lib/*.js` does, asks for that output. But `./{js,admin}/*.js`,
  // in two builds that write to `js` and `admin`, is about the sources there: if each took the other's bundle, they
  // would rebuild each other for ever.
  const isAskedFor = !isOwn && !isAmongSources && !namesOwnFolder && isNamed;
  const isUsualParent = USUAL_OUTPUT_FOLDER.test(basename(parent)) && !holdsSources(parent);
  const takesAnyName = isUsualParent || USUAL_OUTPUT_FOLDER.test(basename(folder)) || output.copiesFiles;
  const isExclusive = (output.isCleaned && !isAmongSources) || holdsHash(folder);
  const folderPattern = compiled(`^${createFolderPattern(folder).replace(/\\?[\\/]$/, "")}(?:\\${sep}|$)`);
  const written = memo(writtenSets, output.written, () => new Set(output.written));
  const fits = (tier: keyof NamePatterns, name: string): boolean => compiled(names[tier]).test(name);

  function judgeInFolder(name: string): Verdict | undefined {
    if (isExclusive || fits("certain", name)) return OUTPUT;
    if (isAmongSources || isNamed) return undefined;
    if (fits("likely", name)) return OUTPUT;
    if (!isOwn && output.hasRun && !takesAnyName) return undefined;
    // The config has templates for scripts and stylesheets, but loaders and plugins name other files as they please.
    const isOtherFile = extname(name) !== "" && !getLanguage(name);
    return takesAnyName || isOtherFile || fits("possible", name) ? DOUBTFUL : undefined;
  }

  /** With `output.path: "dist/web"`, another run may have written `dist/server`. */
  function judgeBesideFolder(path: string): Verdict | undefined {
    if (!isOwn || !isUsualParent || !isWithin(parent, path)) return undefined;
    const [sibling, ...rest] = relative(parent, path).split(sep);
    if (namesFolder(scope, parent) || namesFolder(scope, parent + sep + sibling)) return undefined;
    return fits("certain", rest.join("/")) || fits("likely", rest.join("/")) ? OUTPUT : DOUBTFUL;
  }

  return (path) => {
    if (output.cacheFolders.some((it) => isWithin(it, path) && !holdsSources(it))) return CACHE;
    if (isAskedFor) return undefined;
    if (written.has(path)) return OUTPUT;
    const start = folderPattern.exec(path)?.[0];
    return start === undefined ? judgeBesideFolder(path) : judgeInFolder(toSlashes(path.slice(start.length)));
  };
}

/** `js/*` and `{js,lib}/*` name the folder `js`, while `*.{js,jsx}` does not. */
function namesFolder({ folders, namedFolders = [] }: GlobScope, folder: string): boolean {
  const isNamedFrom = (base: string): boolean =>
    namedFolders.some((it) => compiled(`^${it}$`).test(`${toSlashes(relative(base, folder))}/`));
  return folders.some((base) => isWithin(folder, base) || isNamedFrom(base));
}
