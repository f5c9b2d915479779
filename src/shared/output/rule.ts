/* The rule that tells a build's output from a source. docs/patterns.md states it for users. */

import { existsSync } from "node:fs";
import { basename, dirname, extname, join, relative, sep } from "node:path";
import { isWithin, toSlashes } from "../../model/files/paths";
import { getLanguage } from "../../model/language";
import { REASONS, type GlobScope, type Judge, type Verdict } from "../../model/output";
import { createDisk } from "../disk";
import type { Build } from "./build";
import { COMPANION_ENDING, getPathSet } from "./paths";
import type { OutputRecord } from "./record";
import { holdsHash, PATH_FLAGS, getTemplates, USUAL_OUTPUT_FOLDER } from "./templates";

const HOT_UPDATE = /\.hot-update\.\w+$/;
const BUNDLER_MARK =
  /\/\*{6}\/|^\/\*!\*{3,}!\*\\|\b(?:self|globalThis|window|this)(?:\["|\.)(?:web|rs)packChunk|\bvar __(?:web|rs)pack_(?:modules|exports)|\bexports\.ids? ?=[^]{0,200}\bexports\.modules ?=/m;
/** Also a minified runtime, or a link to a source map. Libraries have these too, so they count only at a bundle's own path. */
export const ANY_MARK = new RegExp(`${BUNDLER_MARK.source}|\\bexports:{}};return [\\w$]+\\[|# sourceMappingURL=`, "m");

export function hasBundlerMark(file: string, mark: RegExp = BUNDLER_MARK): boolean {
  return /\.(?:[cm]?js|css)$/.test(file) && mark.test(createDisk().read(file) ?? "");
}

/** Whether a folder holds no source, and is not named by the pattern. */
export function isApart(builds: Build[], scope: GlobScope, folder: string): boolean {
  return !holdsSources(builds, scope, folder) && !namesFolder(scope, folder);
}

/** The first of `builds` is the one that expands the glob. */
export function createJudge(builds: Build[], record: OutputRecord, scope: GlobScope): Judge {
  const own = builds[0].config;
  // A pattern that names another build's folder, as `./lib/*.js` does, asks for that output. But `./{js,admin}/*.js`,
  // in two builds that write to `js` and `admin`, is about the sources there: if each took the other's bundle, they
  // would rebuild each other for ever.
  const isAskedFor = (folder: string): boolean =>
    namesFolder(scope, folder) && !namesFolder(scope, own.folder) && !holdsSources(builds, scope, folder);
  const rules = builds.filter(({ config }) => !isAskedFor(config.folder)).map(createBuildRule);
  const writers = new Set<string | undefined>([...record.folders].filter((folder) => !isAskedFor(folder)));

  function createBuildRule({ config, assets }: Build): Judge {
    const { folder } = config;
    const { reach, ...names } = getTemplates(config);
    const isPlain = isApart(builds, scope, folder);
    // An entry's source must not be cleaned away unseen, so for entries the file's name decides.
    const isAllOutput = holdsHash(folder) || (config.isCleaned && isPlain && !scope.isEntry);
    const hasSiblingFolders = reach !== folder && !holdsSources(builds, scope, reach);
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
      if (assets && getPathSet(assets).has(file)) return "output";
      const [name = "", isInPlainFolder = false] = locate(file.replace(COMPANION_ENDING, ""));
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
        const isRefuted = config === own && record.folders.has(folder) && !record.paths.has(file);
        const stem = names.hashedAsset.exec(name)?.slice(1).join("");
        const isCopy = stem && isOtherFile && existsSync(join(dirname(file), basename(stem) + extname(name)));
        if (((isCopy || names.expected.hasButForHash(file)) && !isRefuted) || stem === "" || isMarked()) return "guess";
        return isSuspect ? (config === own ? "doubt" : "guess") : undefined;
      }
      const isOld = getPathSet(assets).hasButForHash(isInPlainFolder ? join(folder, name) : file) || isMarked();
      if (isOld) return isInPlainFolder || isSetApart ? "output" : "doubt";
      return isSuspect && (config === own || takesAnyName) ? "doubt" : undefined;
    };
  }

  return (file) => {
    const verdicts = rules.map((rule) => rule(file));
    const verdict = (Object.keys(REASONS) as Verdict[]).find((it) => verdicts.includes(it));
    if (verdict === "output" || !writers.has(record.findWriter(file))) return verdict;
    return verdict ? "output" : "recorded";
  };
}

function holdsSources(builds: Build[], { importer }: GlobScope, folder: string): boolean {
  const sources = builds.flatMap(({ config }) => [config.context, ...Object.values(config.entries).flat()]);
  return [importer, ...sources].some((it) => isWithin(folder, it));
}

/** `js/*` and `{js,lib}/*` name the folder `js`, while `*.{js,jsx}` does not. */
function namesFolder({ folders, namedFolders = [] }: GlobScope, folder: string): boolean {
  const isNamedFrom = (base: string): boolean =>
    namedFolders.some((it) => new RegExp(`^${it}$`, PATH_FLAGS).test(`${toSlashes(relative(base, folder))}/`));
  return folders.some((base) => isWithin(folder, base) || isNamedFrom(base));
}
