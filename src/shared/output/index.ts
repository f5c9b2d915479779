/* All that is known of what builds write. A host gives it a config and a build's assets; it holds no bundler. */

import { existsSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { isWithin, withoutExtension } from "../../model/files/paths";
import { getFileKind } from "../../model/language";
import { once } from "../../model/memo";
import type { GlobScope, OutputCheck, OutputJudge } from "../../model/output";
import type { Build } from "./build";
import { getPathSet } from "./paths";
import { openRecord } from "./record";
import { reviewGlob, type Review } from "./review";
import { createRule, hasBundlerMark, type Rule } from "./rule";
import { getTemplates, isOnlySource, type Templates } from "./templates";

export type { Asset, Build, OutputConfig } from "./build";
export { createLocator } from "./paths";
export { nameFiles, type Review } from "./review";

export interface Output extends OutputJudge {
  /** The build that expands the globs. Its host sets the assets of each compilation. */
  own: Build;
  /** That build, and then the others that are known. */
  builds(): Build[];
  /** Whether a glob's folders are known to hold output, and not just to lie near it. */
  isBelow(check: Pick<OutputCheck, "folders" | "skipped">): boolean;
  review(check: OutputCheck): Review | undefined;
  /** Returns a test for a file that a glob has found: is it no source, so that `bytes` of the entry `name` may take its place? */
  mayOverwrite(check: OutputCheck): (file: string, bytes: () => Buffer, name?: string) => boolean;
  /** Once the build's assets are written, records those below the folders of `checks`. */
  record(checks: OutputCheck[], readWritten: (file: string) => Buffer): void;
}

export function createOutput(own: Build, getOthers: () => Build[] = () => []): Output {
  const getRecord = once(() => openRecord(own.config.context));
  const builds = (): Build[] => [own, ...getOthers()];

  const getRule = (scope: GlobScope): Rule => createRule(builds(), getRecord().read(), scope);

  const writesBelow = (folder: string): boolean =>
    builds().some(
      ({ config, assets = [] }) =>
        [config.folder, ...config.cacheFolders].some((it) => isWithin(folder, it)) ||
        getPathSet(assets).hasBelow(folder),
    );
  const mayWriteIn = (folder: string, { reach, expected }: Templates): boolean =>
    // A hash can stand for any folder beside its own.
    isWithin(reach.replace(/[\\/][^\\/]*\[\w*hash.*/, ""), folder) || expected.hasBelow(folder);
  const isNear = (folder: string): boolean =>
    writesBelow(folder) ||
    builds().some(({ config }) => mayWriteIn(folder, getTemplates(config))) ||
    getRecord().read().paths.hasBelow(folder);

  const output: Output = {
    own,
    builds,
    folders: () => builds().map(({ config }) => config.folder),
    cacheFolders: () => [getRecord().folder, ...builds().flatMap(({ config }) => config.cacheFolders)],
    isNear: (folders) => folders.some(isNear),
    isBelow: ({ folders, skipped }) => skipped.length > 0 || folders.some(writesBelow),
    judge: (scope) => getRule(scope).judge,
    review: (check) =>
      check.skipped.length > 0 || output.isNear(check.folders) ? reviewGlob(check, getRule(check)) : undefined,
    mayOverwrite(check) {
      const { folder, entries } = own.config;
      const isApart = getRule(check).isApart(folder);
      return (file, bytes, name = "") => {
        if ((isApart && isWithin(folder, file)) || !existsSync(file) || getRecord().read().findWriter(file))
          return true;
        const sources = Object.hasOwn(entries, name) ? entries[name] : [];
        if (isOnlySource(file, sources)) return false;
        return hasMadeName(file, sources) || readFileSync(file).equals(bytes()) || hasBundlerMark(file);
      };
    },
    record(checks, readWritten) {
      const { assets = [], config } = own;
      const bases = [...new Set(checks.flatMap(({ folders }) => folders))].filter(getPathSet(assets).hasBelow);
      const files = assets.flatMap(({ path }) => (bases.some((it) => isWithin(it, path)) ? path : []));
      getRecord().add(files, config.folder, readWritten);
    },
  };
  return output;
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
