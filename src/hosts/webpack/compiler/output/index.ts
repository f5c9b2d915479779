/* Tells `Output` what a compiler writes, and checks each glob against that. A wrong guess has its importer built again. */

import type { Compilation, Compiler, NormalModule } from "webpack";
import { globError } from "../../../../model/errors";
import type { Output, Review } from "../../../../shared/output";
import { isRspack, PLUGIN } from "../../bundler";
import type { BuildWatcher } from "../watch";
import { listAssets, withoutSourcesInPlace } from "./assets";

const MAX_FURTHER_PASSES = 3;

export interface OutputTracker {
  /** How many compilations have been discarded for a wrong guess. */
  corrections: number;
  /** Rspack 2 calls a hook that was tapped during a build only once some other tap has run. */
  isHeard: boolean;
  /** After another compiler has ended: the warnings that this one could not give. */
  reviewAgain(): string[];
}

export function trackOutput(
  compiler: Compiler,
  output: Output,
  watcher: BuildWatcher,
  getOthers: () => (BuildWatcher & { tracker: OutputTracker })[],
): OutputTracker {
  const { hooks } = compiler;
  let finished: Compilation | undefined;
  let discarded: Compilation | undefined;
  let said: string[] = [];
  let passes = 0;

  function learnFrom(compilation: Compilation): void {
    const assets = listAssets(compilation, output.own.config);
    output.own.assets = withoutSourcesInPlace(assets, () => watcher.searches.listChecks().flatMap((it) => it.matched));
  }

  function review({ fileDependencies }: Compilation): Review[] {
    // An importer that has left the build is dropped only after it.
    const isInBuild = ({ owner }: Review): boolean => !owner.file || fileDependencies.has(owner.file);
    return output.review(watcher.searches.list()).filter(isInBuild);
  }

  /** Keeps the importers out of the cache, so that they are built again, in this process or the next. */
  function markOutdated(findings: Review[], compilation: Compilation): void {
    watcher.markOutdated(findings.flatMap(({ owner, isWrong }) => (isWrong ? owner : [])));
    const files = new Set(findings.map(({ owner }) => owner.file));
    for (const module of isRspack(compiler) || files.size === 0 ? [] : compilation.modules) {
      const file = (module as NormalModule).resourceResolveData?.path;
      if (file && files.has(file) && module.buildInfo) module.buildInfo.cacheable = false;
    }
  }

  /** Has another compilation follow this one, and gives the answer to `shouldEmit` with which nothing of this one is written. */
  function discard(compilation: Compilation): boolean {
    discarded = compilation;
    passes++;
    tracker.corrections++;
    if (compiler.watching) compiler.watching.invalidate();
    else compilation.hooks.needAdditionalPass.tap(PLUGIN, () => true);
    if (compiler.watching || isRspack(compiler)) return false;
    // Webpack asks for a further pass only after it has emitted, so this once its emitting does nothing.
    const { emitAssets } = compiler;
    compiler.emitAssets = (_compilation, done) => ((compiler.emitAssets = emitAssets), done(null));
    return true;
  }

  function afterEmit(compilation: Compilation): void {
    // A plugin may add assets as late as `emit`.
    learnFrom(compilation);
    const written = compiler.outputFileSystem as unknown as typeof import("node:fs");
    // Each config's output may lie below the bases of any other.
    const checks = [watcher, ...getOthers()].flatMap((it) => it.searches.listChecks());
    output.record(checks, (file) => written.readFileSync(file));
  }

  /** Gives the warnings that are not among `known`. If `watching` is given, it builds a wrong importer again instead. */
  function conclude(compilation: Compilation, known: string[] = [], watching?: Compiler["watching"]): string[] {
    const findings = review(compilation).filter(({ warning }) => !known.includes(warning));
    const wrong = findings.filter(({ isWrong }) => isWrong);
    // A watcher's importer can stay, as its check is kept.
    markOutdated(compiler.watchMode ? wrong : findings, compilation);
    if (wrong.length > 0) watching?.invalidate();
    return findings.flatMap(({ isWrong, warning }) => (isWrong && watching ? [] : warning));
  }

  const tracker: OutputTracker = {
    corrections: 0,
    isHeard: !isRspack(compiler),
    reviewAgain: () => (finished ? conclude(finished, said, compiler.watching) : []),
  };

  hooks.thisCompilation.tap(PLUGIN, () => void ([finished, tracker.isHeard] = [undefined, true]));
  hooks.shouldEmit.tap({ name: PLUGIN, stage: -1000 }, (compilation) => {
    tracker.isHeard = true;
    learnFrom(compilation);
    const mistakes = passes < MAX_FURTHER_PASSES ? review(compilation).filter(({ isWrong }) => isWrong) : [];
    markOutdated(mistakes, compilation);
    return mistakes.length > 0 ? discard(compilation) : undefined;
  });
  // webpack-manifest-plugin counts each `run` against a compilation, and would leave the further pass without a manifest.
  hooks.additionalPass?.tapAsync(PLUGIN, (done) =>
    passes > 0 ? (compiler.watchMode ? hooks.watchRun : hooks.run).callAsync(compiler, done) : done(),
  );
  hooks.afterEmit.tap({ name: PLUGIN, stage: -1000 }, afterEmit);
  // The warnings must be in before the dev server reads them.
  hooks.done.tap({ name: PLUGIN, stage: -1000 }, (stats) => {
    if (!tracker.isHeard && !stats.hasErrors()) afterEmit(stats.compilation);
    if (stats.compilation === discarded) return;
    [finished, passes, said] = [stats.compilation, 0, conclude(stats.compilation)];
    const warnings = new Set([...said, ...getOthers().flatMap((other) => other.tracker.reviewAgain())]);
    for (const warning of warnings) finished.warnings.push(globError(warning));
  });
  hooks.shutdown?.tap(PLUGIN, () => void (finished = discarded = undefined));
  return tracker;
}
