/* All that is known of what builds write. A host gives it a config and a build's assets; it holds no bundler. */

import { existsSync, readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { isWithin, withoutExtension } from "../../model/files/paths";
import { getFileKind } from "../../model/language";
import type { GlobScope, Judge, OutputCheck, OutputJudge } from "../../model/output";
import type { KeptSearch } from "../searches";
import type { Asset, Build } from "./build";
import { getPathSet } from "./paths";
import { addToRecord, locateRecord, readRecord } from "./record";
import { reviewGlob, type Review } from "./review";
import { ANY_MARK, createJudge, hasBundlerMark, isApart } from "./rule";
import { getTemplates, isOnlySource, USUAL_OUTPUT_FOLDER } from "./templates";

export type { Asset, Build, OutputConfig } from "./build";
export { createLocator } from "./paths";
export { nameFiles, type Review } from "./review";
export { toTemplates } from "./templates";

export interface Output extends OutputJudge {
  /** The build that expands the globs. Its host sets the assets of each compilation. */
  own: Build;
  /** That build, and then the others that are known. */
  builds(): Build[];
  /** Whether a glob's folders are known to hold output, and not just to lie near it. */
  isBelow(check: Pick<OutputCheck, "folders" | "skipped">): boolean;
  review(searches: KeptSearch[]): Review[];
  /** Returns a test: may `bytes` of the entry `name` replace a file that a glob found? The build leaves `others` of those alone. */
  mayOverwrite(scope: GlobScope, others: string[]): (file: string, bytes: () => Buffer, name: string) => boolean;
  /** Says that the build's assets are written. Records all that is written, by any build, below the folders of `checks`. */
  record(checks: OutputCheck[], readWritten: (file: string) => Buffer): void;
}

/** How to read back the assets that have been written. */
const written = new WeakMap<Asset[], (file: string) => Buffer>();

export function createOutput(own: Build, getOthers: () => Build[] = () => []): Output {
  const recordPath = locateRecord(own.config.context);
  const builds = (): Build[] => [own, ...getOthers()];
  const judge = (scope: GlobScope): Judge => createJudge(builds(), readRecord(recordPath), scope);

  const writesBelow = (folder: string, { config, assets }: Build): boolean =>
    [config.folder, ...config.cacheFolders].some((it) => isWithin(folder, it)) ||
    (assets !== undefined && getPathSet(assets).hasBelow(folder));
  function mayWriteIn(folder: string, build: Build): boolean {
    const { reach, expected } = getTemplates(build.config);
    // A hash can stand for any folder beside its own.
    const outermost = reach.replace(/[\\/][^\\/]*\[\w*hash.*/, "");
    return writesBelow(folder, build) || isWithin(outermost, folder) || expected.hasBelow(folder);
  }
  function findNear(folders: string[]): string[] {
    const [all, { paths }] = [builds(), readRecord(recordPath)];
    return folders.filter((folder) => all.some((build) => mayWriteIn(folder, build)) || paths.hasBelow(folder));
  }

  return {
    own,
    builds,
    judge,
    folders: () => builds().map(({ config }) => config.folder),
    cacheFolders: () => [dirname(recordPath), ...builds().flatMap(({ config }) => config.cacheFolders)],
    isNear: (folders) => findNear(folders).length > 0,
    isBelow: ({ folders, skipped }) =>
      skipped.length > 0 || folders.some((folder) => builds().some((it) => writesBelow(folder, it))),
    review(searches) {
      const near = new Set(findNear(searches.flatMap(({ outputCheck }) => outputCheck?.folders ?? [])));
      return searches.flatMap(({ owner, outputCheck: check }) => {
        const isDue = check && (check.skipped.length > 0 || check.folders.some((it) => near.has(it)));
        return (isDue && reviewGlob(owner, check, judge(check))) || [];
      });
    },
    mayOverwrite(scope, others) {
      const [{ folder, entries, isCleaned }, record] = [own.config, readRecord(recordPath)];
      const mayBeSource = (file: string): boolean => isWithin(folder, file) && !record.findWriter(file);
      const isDisposable = isCleaned || USUAL_OUTPUT_FOLDER.test(basename(folder)) || !others.some(mayBeSource);
      const isPlain = isDisposable && isApart(builds(), scope, folder);
      return (file, bytes, name) => {
        if ((isPlain && isWithin(folder, file)) || !existsSync(file) || record.findWriter(file)) return true;
        const sources = Object.hasOwn(entries, name) ? entries[name] : [];
        if (isOnlySource(file, sources)) return false;
        return hasMadeName(file, sources) || readFileSync(file).equals(bytes()) || hasBundlerMark(file, ANY_MARK);
      };
    },
    record(checks, readWritten) {
      if (own.assets) written.set(own.assets, readWritten);
      const bases = [...new Set(checks.flatMap(({ folders }) => folders))];
      for (const { config, assets = [] } of builds()) {
        const reached = written.has(assets) ? bases.filter(getPathSet(assets).hasBelow) : [];
        const files = assets.flatMap(({ path }) => (reached.some((it) => isWithin(it, path)) ? path : []));
        if (files.length > 0) addToRecord(config, files, written.get(assets)!);
      }
    },
  };
}

/** Nobody writes `app.min.js` by hand, nor `btn.bundle.js` for `btn.js`, nor `btn.css` beside `btn.scss`. But `btn.js` may stand beside `btn.ts`. */
function hasMadeName(file: string, sources: string[]): boolean {
  const [kind, stem] = [getFileKind(file), withoutExtension(basename(file))];
  const isMadeFrom = (source: string): boolean =>
    source !== file &&
    (kind ?? getFileKind(source)) === getFileKind(source) &&
    (stem.startsWith(`${withoutExtension(basename(source))}.`) ||
      (kind === "stylesheet" && withoutExtension(source) === withoutExtension(file)));
  return /[.-]min$/.test(stem) || sources.some(isMadeFrom);
}
