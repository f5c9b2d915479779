/* The rule that tells a build's output from a source. docs/patterns.md states it for users. */

import { basename, dirname, extname, join, relative, sep } from "node:path";
import { isWithin, toSlashes } from "../../model/files/paths";
import { getLanguage } from "../../model/language";
import { memo } from "../../model/memo";
import { REASONS, type GlobScope, type Verdict } from "../../model/output";
import { createDisk } from "../disk";
import type { Build } from "./build";
import { getPathSet, withoutCompanionEnding } from "./paths";
import type { RecordedFiles } from "./record";
import { holdsHash, PATH_FLAGS, getTemplates, USUAL_OUTPUT_FOLDER } from "./templates";

const HOT_UPDATE = /\.hot-update\.\w+$/;
const BUNDLER_MARK =
  /\/\*{6}\/|^\/\*!\*{3,}!\*\\|\b(?:self|globalThis|window|this)(?:\["|\.)(?:web|rs)packChunk|\bvar __(?:web|rs)pack_(?:modules|exports)|\bexports\.ids? ?=[^]{0,200}\bexports\.modules ?=/m;

export function hasBundlerMark(file: string): boolean {
  return /\.(?:[cm]?js|css)$/.test(file) && BUNDLER_MARK.test(createDisk().read(file) ?? "");
}

export interface Rule {
  /** Why the glob skips a file, or nothing if the file is a source. */
  judge(file: string): Verdict | undefined;
  /** Whether a folder holds no source, and is not named by the pattern. */
  isApart(folder: string): boolean;
}

/** The first of `builds` is the one that expands the glob. */
export function createRule(builds: Build[], recorded: RecordedFiles, scope: GlobScope): Rule {
  const own = builds[0].config;
  const [asked, amongSources] = [new Map<string, boolean>(), new Map<string, boolean>()];
  const holdsSources = (folder: string): boolean =>
    memo(amongSources, folder, () => {
      const sources = builds.flatMap(({ config }) => [config.context, ...Object.values(config.entries).flat()]);
      return [scope.importer, ...sources].some((it) => isWithin(folder, it));
    });
  // A pattern that names another build's folder, as `./lib/*.js` does, asks for that output. But `./{js,admin}/*.js`,
  // in two builds that write to `js` and `admin`, is about the sources there: if each took the other's bundle, they
  // would rebuild each other for ever.
  const isAskedFor = (folder: string): boolean =>
    memo(asked, folder, () => namesFolder(scope, folder) && !namesFolder(scope, own.folder) && !holdsSources(folder));

  const isApart = (folder: string): boolean => !holdsSources(folder) && !namesFolder(scope, folder);

  function createBuildRule({ config, assets }: Build): Rule["judge"] {
    const { folder } = config;
    const { reach, ...names } = getTemplates(config);
    const isPlain = isApart(folder);
    // An entry's source must not be cleaned away unseen, so for entries the file's name decides.
    const isAllOutput = holdsHash(folder) || (config.isCleaned && isPlain && !scope.isEntry);
    const hasSiblingFolders = reach !== folder && !holdsSources(reach);
    const takesAnyName = hasSiblingFolders || USUAL_OUTPUT_FOLDER.test(basename(folder)) || config.copiesFiles;

    /** A file's path from the output folder or from a sibling of that, and whether no source is expected there. */
    function locate(file: string): [name: string, isInPlainFolder: boolean] | [] {
      const start = names.folder.exec(file)?.[0];
      if (start !== undefined) return [toSlashes(file.slice(start.length)), isPlain];
      if (config !== own || !hasSiblingFolders || !isWithin(reach, file)) return [];
      const [sibling, ...rest] = relative(reach, file).split(sep);
      return namesFolder(scope, reach) || namesFolder(scope, join(reach, sibling)) ? [] : [rest.join("/"), true];
    }

    return (file) => {
      if (isAskedFor(folder)) return undefined;
      if (assets && getPathSet(assets).has(file)) return "output";
      const [name = "", isInPlainFolder = false] = locate(withoutCompanionEnding(file));
      if (names.folder.test(file) && (isAllOutput || HOT_UPDATE.test(name))) return "output";

      // The config has templates for scripts and stylesheets, but loaders and plugins name other files as they please.
      const isOtherFile = extname(name) !== "" && !getLanguage(name);
      const isSetApart = isOtherFile && names.assetApart.test(name) && !namesFolder(scope, dirname(file));
      const isSuspect = isSetApart || (isInPlainFolder && (takesAnyName || isOtherFile || names.anyChunk.test(name)));
      // In another mode the config may end an entry's name otherwise, as in `main.js` and `main.min.js`.
      const isMarked = (): boolean =>
        (names.expected.hasButForEnding(file) || names.unnamedChunk.test(name)) && hasBundlerMark(file);
      if (!assets) {
        // Had the config's names come true, the last build here would have recorded the file.
        const isRefuted = config === own && recorded.folders.has(folder) && !recorded.paths.has(file);
        if ((names.expected.hasButForHash(file) && !isRefuted) || names.unnamedAsset.test(name) || isMarked())
          return "guess";
        return isSuspect ? (config === own ? "doubt" : "guess") : undefined;
      }
      const isOld = getPathSet(assets).hasButForHash(isInPlainFolder ? join(folder, name) : file) || isMarked();
      if (isOld) return isInPlainFolder || isSetApart ? "output" : "doubt";
      return isSuspect && (config === own || takesAnyName) ? "doubt" : undefined;
    };
  }

  const rules = builds.map(createBuildRule);
  function judge(file: string): Verdict | undefined {
    const verdicts = rules.map((rule) => rule(file));
    const verdict = (Object.keys(REASONS) as Verdict[]).find((it) => verdicts.includes(it));
    const writer = verdict === "output" ? undefined : recorded.findWriter(file);
    if (writer === undefined || isAskedFor(writer)) return verdict;
    return verdict ? "output" : "recorded";
  }
  return { judge, isApart };
}

/** `js/*` and `{js,lib}/*` name the folder `js`, while `*.{js,jsx}` does not. */
function namesFolder({ folders, namedFolders = [] }: GlobScope, folder: string): boolean {
  const isNamedFrom = (base: string): boolean =>
    namedFolders.some((it) => new RegExp(`^${it}$`, PATH_FLAGS).test(`${toSlashes(relative(base, folder))}/`));
  return folders.some((base) => isWithin(folder, base) || isNamedFrom(base));
}
