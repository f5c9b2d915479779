/* What a compiler writes, and the check of each glob against it. A wrong guess has its importer built again. */

import type { Compilation, Compiler, NormalModule, WebpackOptionsNormalized } from "webpack";
import { globError } from "../../../../model/errors";
import { memo } from "../../../../model/memo";
import { writesNear, type BuildOutput, type OutputCheck } from "../../../../model/output";
import { addWrittenFiles } from "../../../../model/output/evidence";
import { reviewGlob, type Review } from "../../../../model/output/review";
import { createDisk } from "../../../../shared/disk";
import { isRspack, PLUGIN, reportAsModified } from "../../bundler";
import { listAssets, listChunkFilesOf, withoutSourcesInPlace } from "./assets";
import { readOutputConfig } from "./config";
import { hasSiblings } from "./siblings";

const MAX_FURTHER_PASSES = 3;

/** What holds globs: a module, or the config's `entry`. */
export interface Importer {
  /** A module's resource. */
  name: string;
  /** A module's file. */
  file?: string;
  /** For what is no module: has its globs expanded anew in the next compilation. */
  reset?(): void;
}

export interface OutputTracker {
  own: BuildOutput;
  /** All that is known to be written while this compiler builds. */
  outputs(): BuildOutput[];
  /** Keeps a glob for the end of the build. A watcher may have run its search again by then, so it is a function. */
  add(importer: Importer, getCheck: () => OutputCheck | undefined, compilation: Compilation): void;
  forget(name: string): void;
  /** Takes the entries that a function gave. */
  noteEntries(entry: WebpackOptionsNormalized["entry"]): void;
  /** This compilation writes nothing, and is not to be repeated. */
  disregard(compilation: Compilation): void;
  /** After another compiler has ended: the warnings that this one could not give. */
  reviewAgain(): string[];
  release(): void;
}

type Finding = Review & { importer: Importer };

export function trackOutput(compiler: Compiler, getOthers: () => OutputTracker[]): OutputTracker {
  const importers = new Map<string, { importer: Importer; checks: (() => OutputCheck | undefined)[] }>();
  const followed = new WeakSet<Compilation>();
  const disregarded = new WeakSet<Compilation>();
  const outdated = new Set<string>();
  let finished: Compilation | undefined;
  let said = new Set<string>();
  let passes = 0;

  const getChecks = (): [Importer, OutputCheck][] =>
    [...importers.values()].flatMap(({ importer, checks }) =>
      checks.flatMap((getCheck) => getCheck() ?? []).map((check): [Importer, OutputCheck] => [importer, check]),
    );

  function learnFrom(compilation: Compilation): void {
    const assets = listAssets(compilation, tracker.own.folder, createDisk());
    const files = withoutSourcesInPlace(assets, () => getChecks().flatMap(([, { matched }]) => matched));
    tracker.own = { ...tracker.own, written: addWrittenFiles(tracker.own.written, files) };
  }

  function review(): Finding[] {
    const [outputs, disk] = [tracker.outputs(), createDisk()];
    return getChecks()
      .filter(([, { folders, doubtful }]) => doubtful.length > 0 || outputs.some((it) => writesNear(it, folders)))
      .map(([importer, check]) => ({ importer, ...reviewGlob(check, outputs, disk) }));
  }

  function findMistakes(compilation: Compilation): Finding[] {
    if (importers.size === 0 || passes >= MAX_FURTHER_PASSES || disregarded.has(compilation)) return [];
    learnFrom(compilation);
    return review().filter(({ isWrong }) => isWrong);
  }

  /** Keeps the importers out of the cache, so that they are built again, in this process or the next. */
  function markOutdated(findings: Finding[], compilation: Compilation): void {
    if (findings.length === 0) return;
    const files = new Set(findings.flatMap(({ importer }) => importer.file ?? []));
    for (const { importer, isWrong } of findings) {
      if (isWrong) importer.reset?.();
      if (isWrong && importer.file) outdated.add(importer.file);
    }
    for (const module of isRspack(compiler) ? [] : compilation.modules) {
      const file = (module as NormalModule).resourceResolveData?.path;
      if (file && files.has(file) && module.buildInfo) module.buildInfo.cacheable = false;
    }
  }

  function tellRspack(): void {
    if (isRspack(compiler)) reportAsModified(compiler, outdated);
    outdated.clear();
  }

  function follow(compilation: Compilation): void {
    if (followed.has(compilation)) return;
    followed.add(compilation);
    finished = undefined;
    // A plugin may have made this tracker before the configs were joined.
    tracker.own.hasSiblings = hasSiblings(compiler);
    compilation.hooks.needAdditionalPass?.tap(PLUGIN, () => {
      const mistakes = findMistakes(compilation);
      if (mistakes.length === 0) return undefined;
      passes++;
      markOutdated(mistakes, compilation);
      return true;
    });
  }

  /** Sees to it that a pass with a wrong guess leaves nothing behind that the next would not overwrite. */
  function shouldEmit(compilation: Compilation): boolean | undefined {
    const mistakes = findMistakes(compilation);
    if (mistakes.length === 0) return undefined;
    // The errors may come from the guess. Webpack makes no further pass unless it emits, so it emits nothing.
    const { optimization, output } = compiler.options;
    const isStopped =
      !isRspack(compiler) && !optimization.emitOnErrors && !output.clean && compilation.getStats().hasErrors();
    const bundled = new Set(mistakes.flatMap((it) => it.bundled));
    const chunkFiles = listChunkFilesOf(bundled, compilation);
    for (const { name, source } of listAssets(compilation, tracker.own.folder, createDisk())) {
      if (isStopped || chunkFiles.has(name) || (source && bundled.has(source))) compilation.deleteAsset(name);
    }
    return isStopped || undefined;
  }

  function finish(compilation: Compilation): void {
    if (compilation.needAdditionalPass || disregarded.has(compilation)) return;
    for (const [name, { importer }] of importers) {
      if (importer.file && !compilation.fileDependencies.has(importer.file)) importers.delete(name);
    }
    // A watcher with no glob near any output spares each rebuild this.
    if (!compiler.watchMode || importers.size > 0 || tracker.own.hasSiblings) learnFrom(compilation);
    const findings = review().filter(({ warning }) => warning);
    // A watcher's importer can stay, as its check is kept.
    markOutdated(compiler.watchMode ? findings.filter(({ isWrong }) => isWrong) : findings, compilation);
    [finished, passes, said] = [compilation, 0, new Set(findings.map(({ warning }) => warning!))];
    const warnings = new Set([...said, ...getOthers().flatMap((other) => other.reviewAgain())]);
    for (const warning of warnings) compilation.warnings.push(globError(warning));
  }

  const readConfig = (entry?: WebpackOptionsNormalized["entry"]): BuildOutput => ({
    ...readOutputConfig(compiler.options, entry),
    hasSiblings: hasSiblings(compiler),
  });

  const tracker: OutputTracker = {
    own: readConfig(),
    outputs: () => [tracker.own, ...getOthers().map(({ own }) => ({ ...own, isOwn: false }))],
    add(importer, getCheck, compilation) {
      follow(compilation);
      memo(importers, importer.name, () => ({ importer, checks: [] })).checks.push(getCheck);
    },
    forget: (name) => void importers.delete(name),
    noteEntries: (entry) => void (tracker.own = { ...readConfig(entry), written: tracker.own.written }),
    disregard: (compilation) => void disregarded.add(compilation),
    reviewAgain() {
      if (!finished || importers.size === 0) return [];
      const findings = review().filter(({ warning }) => warning && !said.has(warning));
      const mendable = compiler.watching ? findings.filter(({ isWrong }) => isWrong) : [];
      markOutdated(compiler.watching ? mendable : findings, finished);
      if (mendable.length > 0) compiler.watching!.invalidate();
      return findings.flatMap((it) => (mendable.includes(it) ? [] : it.warning!));
    },
    release() {
      importers.clear();
      finished = undefined;
    },
  };

  const { hooks } = compiler;
  hooks.thisCompilation.tap(PLUGIN, follow);
  hooks.shouldEmit.tap({ name: PLUGIN, stage: -1000 }, shouldEmit);
  hooks.additionalPass?.tap(PLUGIN, tellRspack);
  hooks.watchRun.tap(PLUGIN, tellRspack);
  // The warnings must be in before the dev server reads them.
  hooks.done.tap({ name: PLUGIN, stage: -1000 }, ({ compilation }) => finish(compilation));
  return tracker;
}
