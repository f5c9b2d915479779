/* All that is known of what builds write. A host gives it a config and a build's assets; it holds no bundler. */

import { existsSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { isWithin, withoutExtension } from "../../model/files/paths";
import { getFileKind } from "../../model/language";
import { once } from "../../model/memo";
import type { OutputCheck, OutputJudge } from "../../model/output";
import type { Build } from "./build";
import { getPathSet } from "./paths";
import { openRecord } from "./record";
import { reviewGlob, type Review } from "./review";
import { createRule, hasBundlerMark } from "./rule";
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
  /** Whether a file that a glob has found is proven to be no source, so that `bytes` of `chunk` may take its place. */
  mayOverwrite(file: string, bytes: () => Buffer, chunk?: string): boolean;
  /** Once the build's assets are written, records those below the folders of `checks`. */
  record(checks: OutputCheck[], readWritten: (file: string) => Buffer): void;
}

export function createOutput(own: Build, getOthers: () => Build[] = () => []): Output {
  const getRecord = once(() => openRecord(own.config.context));
  const builds = (): Build[] => [own, ...getOthers()];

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
    judge: (scope) => createRule(builds(), getRecord().read(), scope),
    review: (check) =>
      check.skipped.length > 0 || output.isNear(check.folders) ? reviewGlob(check, output.judge(check)) : undefined,
    mayOverwrite(file, bytes, chunk = "") {
      if (!existsSync(file) || getRecord().read().findWriter(file) !== undefined) return true;
      const sources = Object.hasOwn(own.config.entries, chunk) ? own.config.entries[chunk] : [];
      if (isOnlySource(file, sources)) return false;
      const isMade = sources.some((source) => isNamedAfter(source, file, chunk));
      return isMade || readFileSync(file).equals(bytes()) || hasBundlerMark(file);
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

/** As `btn.min.js` is after `btn.js`, and `btn.css` after `btn.scss`. So is `btn-min.js`, if the chunk is called `btn`. */
function isNamedAfter(source: string, file: string, chunk: string): boolean {
  const [name, stem] = [basename(file), withoutExtension(basename(source))];
  if (name === basename(source) || (getFileKind(file) ?? getFileKind(source)) !== getFileKind(source)) return false;
  return name.startsWith(`${stem}.`) || (basename(chunk) === stem && name.includes(stem));
}
