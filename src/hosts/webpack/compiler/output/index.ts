/* Holds what a compiler is about to write against the globs, and stops a build that would write or delete a match. */

import { resolve } from "node:path";
import type { Compilation, Compiler } from "webpack";
import { globError } from "../../../../model/errors";
import { findRealPlace } from "../../../../model/files/paths";
import type { ClosedFolder } from "../../../../model/glob";
import { once } from "../../../../model/memo";
import type { OutputCheck } from "../../../../model/output";
import { createDisk } from "../../../../shared/disk";
import { findRefusals, mayWriteIn, writesBelow, type Build, type Refusal } from "../../../../shared/output";
import type { Searches } from "../../../../shared/searches";
import { hasPersistentCache, isRspack, PLUGIN } from "../../bundler";
import { clearRefusal, keepFromCache, locateRefusalMarker } from "./cache";
import { listCacheFolders, readClosedFolders } from "../../closed-folders";
import { hasSiblings } from "./siblings";
import { readWrites, type AssetWrites } from "./writes";

export interface OutputGuard {
  closedFolders: ClosedFolder[];
  /** A missing file that each importer must depend on. */
  refusalMarker?: string;
  /** The checks of the entries' globs. They are not the searches' own, as a `!` request is applied after those. */
  entryChecks: OutputCheck[];
  /**
   * Whether the bundler is known to call our taps. Rspack 2 calls a hook that was tapped during a build only once some
   * other tap has run.
   */
  isHeard: boolean;
  /** Its globs, and what its last compilation was about to write. */
  getBuild(): Build;
  /** Whether a watcher of the glob's base would take output, or the cache, for a change. */
  writesBelow(check: OutputCheck): boolean;
  /** Whether the glob's importer must stay out of a persistent cache, from which it would come with no check. */
  needsEachBuild(check: OutputCheck): boolean;
  /** For a compilation that we were not asked about. It is too late to stop that, but not to fail it. */
  checkWritten(compilation: Compilation): void;
  /** Has the importers of these globs built again by the next process, so that the error comes again. */
  keepFromCache(checks: OutputCheck[]): void;
  /** After another config has been built: a watcher that was refused for that one's sake may now write. */
  retry(): void;
}

export function guardOutput(compiler: Compiler, searches: Searches, getSiblings: () => OutputGuard[]): OutputGuard {
  const { hooks, options } = compiler;
  const toRealPlace = (folder: string): string => findRealPlace(resolve(folder), createDisk());
  const getCacheFolders = once(() => listCacheFolders(options).map(toRealPlace));
  let writes: AssetWrites = { folders: [toRealPlace(options.output.path!)], files: [] };
  /** The last one that was checked. */
  let latest: Compilation | undefined;
  let isRefused = false;

  const listOthers = (): Build[] => getSiblings().map((sibling) => sibling.getBuild());
  const review = (): Refusal[] => findRefusals(guard.getBuild(), listOthers());

  function listChecks(): OutputCheck[] {
    const checks = searches.list().flatMap(({ owner, outputCheck }) => (owner.file && outputCheck ? outputCheck : []));
    return [...checks, ...guard.entryChecks];
  }

  /** Gives the compilation the errors for which it must not be written. */
  function check(compilation: Compilation): Refusal[] {
    if (listChecks().length === 0 && !hasSiblings(compiler)) return [];
    latest = compilation;
    writes = readWrites(compilation, listChecks());
    let refusals = review();
    if (refusals.length > 0) {
      // An importer may have left the build. Listing the dependencies is costly, so that is not asked earlier.
      searches.retain((file) => compilation.fileDependencies.has(file));
      refusals = review();
    }
    isRefused = refusals.length > 0;
    if (!isRefused) clearRefusal(compiler);
    for (const { message, checks } of refusals) {
      compilation.errors.push(globError(message));
      for (const owner of [guard, ...getSiblings()]) owner.keepFromCache(checks);
    }
    return refusals;
  }

  /** A plugin may add an asset as late as `emit`. The build can then not be stopped, but that asset can. */
  function checkLateAssets(compilation: Compilation): void {
    if (latest !== compilation) return;
    const known = new Set(writes.files.map(({ name }) => name));
    if (Object.keys(compilation.assets).every((name) => known.has(name))) return;
    const matched = new Set(check(compilation).flatMap(({ files }) => files));
    for (const { name, path } of writes.files) if (matched.has(path)) compilation.deleteAsset(name);
  }

  const guard: OutputGuard = {
    closedFolders: readClosedFolders(options),
    refusalMarker: locateRefusalMarker(compiler),
    entryChecks: [],
    isHeard: !isRspack(compiler),
    getBuild: () => ({ checks: listChecks(), writes }),
    writesBelow(check) {
      const ofCaches = { folders: getCacheFolders(), files: [] };
      const ofOthers = listOthers().map((build) => build.writes);
      return [writes, ofCaches, ...ofOthers].some((it) => writesBelow(check, it));
    },
    needsEachBuild: (check) => hasPersistentCache(compiler) && mayWriteIn(check, writes.folders),
    checkWritten: check,
    keepFromCache(checks) {
      const refused = searches.list().filter(({ outputCheck }) => outputCheck && checks.includes(outputCheck));
      if (latest) keepFromCache(latest, new Set(refused.map(({ owner }) => owner.file)));
    },
    retry() {
      if (isRefused && compiler.watching && review().length === 0) compiler.watching.invalidate();
    },
  };

  hooks.thisCompilation.tap(PLUGIN, () => {
    guard.isHeard = true;
    isRefused = false;
  });
  hooks.shouldEmit.tap({ name: PLUGIN, stage: -1000 }, (compilation) => {
    guard.isHeard = true;
    return check(compilation).length > 0 ? false : undefined;
  });
  hooks.emit.tap({ name: PLUGIN, stage: 1000 }, checkLateAssets);
  // The errors must be in before the dev server reads them.
  hooks.done.tap({ name: PLUGIN, stage: -1000 }, ({ compilation }) => {
    if (!guard.isHeard) check(compilation);
    for (const sibling of getSiblings()) sibling.retry();
  });
  hooks.shutdown?.tap(PLUGIN, () => {
    latest = undefined;
  });
  return guard;
}
