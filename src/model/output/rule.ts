/* The rule that tells a build's output from a source. docs/patterns.md states it for users. */

import { basename, dirname, extname, join, relative, sep } from "node:path";
import { isWithin, toSlashes } from "../files/paths";
import type { Disk } from "../host";
import { getLanguage } from "../language";
import { createBoundedStore, memo } from "../memo";
import { getEvidence, hasBundlerMark, hasHashInName } from "./evidence";
import { USUAL_OUTPUT_FOLDER, type BuildOutput, type GlobScope } from "./index";
import { createFolderPattern, holdsHash, type NamePatterns } from "./templates";

/** Why a file is skipped, from the surest reason to the least sure. The last two get a warning. */
export const REASONS = {
  cache: "in a build's cache",
  output: "written by a build",
  guess: "may be written by a build, going by its config",
  leftover: "a bundle that this build did not write",
  doubt: "in a build's output folder, where it may be old output",
};

export type Verdict = keyof typeof REASONS;
export type OutputRule = (realPath: string) => Verdict | undefined;

const VERDICTS = Object.keys(REASONS) as Verdict[];
const HOT_UPDATE = /\.hot-update\.\w+(?:\.map)?$/;
const expressions = createBoundedStore<string, RegExp>();
const compiled = (source: string): RegExp =>
  memo(expressions, source, () => new RegExp(source, sep === "/" ? "" : "i"));

export function isProven(verdict: Verdict | undefined): boolean {
  return verdict === "output" || verdict === "cache";
}

/** Returns a function that says why a glob skips a file, or nothing if the file is a source. */
export function createOutputRule(outputs: BuildOutput[], scope: GlobScope, disk: Disk): OutputRule {
  const namesOwnFolder = outputs.some((it) => it.isOwn && namesFolder(scope, it.folder));
  const rules = outputs.map((output) => createBuildRule(output, scope, namesOwnFolder, disk));
  return (path) => {
    const verdicts = rules.map((rule) => rule(path));
    return VERDICTS.find((it) => verdicts.includes(it));
  };
}

function createBuildRule(output: BuildOutput, scope: GlobScope, namesOwnFolder: boolean, disk: Disk): OutputRule {
  const { folder, names, isOwn } = output;
  const evidence = output.written && getEvidence(output.written);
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
  const fits = (kind: keyof NamePatterns, name: string): boolean => compiled(names[kind]).test(name);

  /** With `[name]-[hash]`, a source `a-20240315.png` is written as `a-20240315-1a2b3c4d.png`. Both look like output. */
  function isMadeFromLookalike(path: string, name: string): boolean {
    const unhashed = (it: string): string => it.replace(/[.-][\da-f]{4,}(?=\.\w+$)/, "");
    return unhashed(name) !== name && fits("likely", unhashed(name)) && disk.kindOf(unhashed(path)) === "file";
  }

  function judgeInFolder(path: string, name: string): Verdict | undefined {
    if (isExclusive || HOT_UPDATE.test(name)) return "output";
    // The config has templates for scripts and stylesheets, but loaders and plugins name other files as they please.
    const isOtherFile = extname(name) !== "" && !getLanguage(name);
    const isSetApart = isOtherFile && fits("setApart", name) && !namesFolder(scope, dirname(path));
    const isInPlainFolder = isSetApart || (!isAmongSources && !isNamed);
    const isLikely = fits("likely", name);
    const isSuspect = isLikely || (isInPlainFolder && (takesAnyName || isOtherFile || fits("possible", name)));
    if (!evidence) return isSuspect ? "guess" : undefined;

    if (isLikely && isMadeFromLookalike(path, name)) return "output";
    if (evidence.isOtherChunk(path, disk) || (isLikely && hasBundlerMark(path, disk)))
      return (isLikely && hasHashInName(path)) || (isInPlainFolder && isSuspect) ? "output" : "leftover";
    return isSuspect && isInPlainFolder && (isOwn || takesAnyName) ? "doubt" : undefined;
  }

  /** With `output.path: "dist/web"`, another run may have written `dist/server`. */
  function judgeBesideFolder(path: string): Verdict | undefined {
    if (!isOwn || !isUsualParent || !isWithin(parent, path)) return undefined;
    const [sibling, ...rest] = relative(parent, path).split(sep);
    if (namesFolder(scope, parent) || namesFolder(scope, parent + sep + sibling)) return undefined;
    if (!evidence) return "guess";
    const isChunk = evidence.isOtherChunk(path, disk) || (fits("likely", rest.join("/")) && hasBundlerMark(path, disk));
    return isChunk || evidence.wasWritten(join(folder, ...rest)) ? "output" : "doubt";
  }

  return (path) => {
    if (output.cacheFolders.some((it) => isWithin(it, path) && !holdsSources(it))) return "cache";
    if (isAskedFor) return undefined;
    if (evidence?.wasWritten(path)) return "output";
    const start = folderPattern.exec(path)?.[0];
    return start === undefined ? judgeBesideFolder(path) : judgeInFolder(path, toSlashes(path.slice(start.length)));
  };
}

/** `js/*` and `{js,lib}/*` name the folder `js`, while `*.{js,jsx}` does not. */
function namesFolder({ folders, namedFolders = [] }: GlobScope, folder: string): boolean {
  const isNamedFrom = (base: string): boolean =>
    namedFolders.some((it) => compiled(`^${it}$`).test(`${toSlashes(relative(base, folder))}/`));
  return folders.some((base) => isWithin(folder, base) || isNamedFrom(base));
}
