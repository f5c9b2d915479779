/* Tells `Output` what a compiler writes, and checks each glob against that. A wrong guess has its importer built again. */

import type { Compilation, Compiler, NormalModule } from "webpack";
import { globError } from "../../../../model/errors";
import type { OutputCheck } from "../../../../model/output";
import type { Output, Review } from "../../../../shared/output";
import type { Owner } from "../../../../shared/searches";
import { isRspack, PLUGIN } from "../../bundler";
import type { BuildWatcher } from "../watch";
import { listAssets, withoutSourcesInPlace } from "./assets";
import { hasSiblings } from "./siblings";

const MAX_FURTHER_PASSES = 3;

export interface OutputTracker {
  /** How many compilations have been discarded for a wrong guess. */
  corrections: number;
  /** Rspack 2 calls a hook that was tapped during a build only once some other tap has run. */
  isHeard: boolean;
  listChecks(): OutputCheck[];
  /** Records what the compiler last wrote below the bases of `checks`. */
  record(checks: OutputCheck[]): void;
  /** After another compiler has ended: the warnings that this one could not give. */
  reviewAgain(): string[];
}

type Finding = Review & { owner: Owner };

export function trackOutput(
  compiler: Compiler,
  output: Output,
  watcher: BuildWatcher,
  getOthers: () => OutputTracker[],
): OutputTracker {
  const { hooks } = compiler;
  let finished: Compilation | undefined;
  let discarded: Compilation | undefined;
  let isWritten = false;
  let said = new Set<string>();
  let passes = 0;

  function learnFrom(compilation: Compilation): void {
    // A watcher with no glob spares each rebuild this.
    if (compiler.watchMode && watcher.searches.list().length === 0 && !hasSiblings(compiler)) return;
    const assets = listAssets(compilation, output.own.config.folder);
    output.own.assets = withoutSourcesInPlace(assets, () => tracker.listChecks().flatMap(({ matched }) => matched));
  }

  function review({ fileDependencies }: Compilation): Finding[] {
    return watcher.searches.list().flatMap(({ owner, outputCheck }) => {
      const found = outputCheck && output.review(outputCheck);
      // An importer that has left the build is dropped only after it.
      return found && (!owner.file || fileDependencies.has(owner.file)) ? { owner, ...found } : [];
    });
  }

  /** Keeps the importers out of the cache, so that they are built again, in this process or the next. */
  function markOutdated(findings: Finding[], compilation: Compilation): void {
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
    isWritten = true;
    // Each config's output may lie below the bases of any other.
    const all = [tracker, ...getOthers()];
    const checks = all.flatMap((it) => it.listChecks());
    for (const it of checks.length > 0 ? all : []) it.record(checks);
  }

  function finish(compilation: Compilation): void {
    // A watcher's importer can stay, as its check is kept.
    const findings = review(compilation);
    markOutdated(compiler.watchMode ? findings.filter(({ isWrong }) => isWrong) : findings, compilation);
    [finished, passes, said] = [compilation, 0, new Set(findings.map(({ warning }) => warning))];
    const warnings = new Set([...said, ...getOthers().flatMap((other) => other.reviewAgain())]);
    for (const warning of warnings) compilation.warnings.push(globError(warning));
  }

  const tracker: OutputTracker = {
    corrections: 0,
    isHeard: !isRspack(compiler),
    listChecks: watcher.searches.listChecks,
    record(checks) {
      const written = compiler.outputFileSystem as unknown as typeof import("node:fs");
      if (isWritten) output.record(checks, (file) => written.readFileSync(file));
    },
    reviewAgain() {
      const findings = finished ? review(finished).filter(({ warning }) => !said.has(warning)) : [];
      const mendable = compiler.watching ? findings.filter(({ isWrong }) => isWrong) : [];
      if (finished) markOutdated(compiler.watching ? mendable : findings, finished);
      if (mendable.length > 0) compiler.watching!.invalidate();
      return findings.flatMap((it) => (mendable.includes(it) ? [] : it.warning));
    },
  };

  hooks.thisCompilation.tap(PLUGIN, () => void ([finished, tracker.isHeard] = [undefined, true]));
  hooks.shouldEmit.tap({ name: PLUGIN, stage: -1000 }, (compilation) => {
    [isWritten, tracker.isHeard] = [false, true];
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
    if (stats.compilation !== discarded) finish(stats.compilation);
  });
  hooks.shutdown?.tap(PLUGIN, () => void (finished = discarded = undefined));
  return tracker;
}
