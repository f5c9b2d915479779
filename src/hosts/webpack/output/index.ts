/* What the builds of this process write, and the check of each glob against it when a build ends. */

import { resolve } from "node:path";
import type { Compilation, Compiler, LoaderContext, Module } from "webpack";
import { globError } from "../../../model/errors";
import { memo } from "../../../model/memo";
import { writesNear, type BuildOutput, type OutputCheck, type OutputReach } from "../../../model/output";
import { isRspack, PLUGIN } from "../bundler";
import { readOutputConfig } from "./config";
import { keepOutputOutOfWatch } from "./ignore";
import { findOutputWarning } from "../../../model/output/warning";
import { hasSiblings, observeSiblings } from "./siblings";

interface CompilerState {
  reference: WeakRef<Compiler>;
  output: BuildOutput;
  /** The names of the assets that have been looked at for `output.written`. */
  seenAssets: Set<string>;
  /** The checks of each module's globs, by its resource. */
  checks: Map<string, { module?: Module; checks: OutputCheck[] }>;
}

const builds = new WeakMap<Compiler, CompilerState>();
// No compiler knows the others of its config, so each is noted here when it is first met.
const openCompilers = new Set<WeakRef<Compiler>>();

/** Notes a module's compiler, and drops the checks from the module's last build, whose globs may be gone. */
export function noteModule(compiler: Compiler, resource: string): void {
  noteCompiler(compiler).checks.delete(resource);
}

function noteCompiler(compiler: Compiler): CompilerState {
  return memo(builds, compiler, () => {
    const reference = new WeakRef(compiler);
    openCompilers.add(reference);
    // Webpack has this hook from 5.17 on.
    compiler.hooks.shutdown?.tap(PLUGIN, () => void openCompilers.delete(reference));
    // The warnings must be in before the dev server reads them.
    compiler.hooks.done.tap({ name: PLUGIN, stage: -1000 }, ({ compilation }) => finishBuild(compiler, compilation));
    return { reference, output: readOutputConfig(compiler.options), seenAssets: new Set(), checks: new Map() };
  });
}

function getOtherCompilers(compiler: Compiler): Compiler[] {
  const others: Compiler[] = [];
  for (const reference of openCompilers) {
    const other = reference === builds.get(compiler)?.reference ? undefined : reference.deref();
    if (other) others.push(other);
  }
  return others;
}

/** All that is known to be written while `compiler` builds. */
export function getOutputs(compiler: Compiler): BuildOutput[] {
  const others = getOtherCompilers(compiler).map((it) => ({ ...noteCompiler(it).output, isOwn: false }));
  return [noteCompiler(compiler).output, ...others];
}

/** Whether a glob may meet what a build writes. A sibling that has not come by yet may write anywhere. */
export function needsOutputCheck(
  { folders, doubtful }: OutputReach,
  compiler: Compiler,
  outputs: BuildOutput[],
): boolean {
  return Boolean(doubtful?.length) || hasSiblings(compiler) || outputs.some((it) => writesNear(it, folders));
}

/** Keeps a glob's check for the end of the build. `module` is the one that holds the glob's imports. */
export function addOutputCheck(compiler: Compiler, resource: string, check: OutputCheck, module?: Module): void {
  if (hasSiblings(compiler)) observeSiblings(compiler, noteCompiler);
  const entry = memo(noteCompiler(compiler).checks, resource, () => ({ module, checks: [] }));
  entry.checks.push(check);
}

/**
 * `addOutputCheck()` for a loader. A module that skipped a doubtful file is not cached, or the next process would lose
 * the warning.
 */
export function checkLoaderOutput(loader: LoaderContext<object>, compiler: Compiler, check: OutputCheck): void {
  if (check.doubtful.length > 0 && !compiler.watchMode) loader.cacheable(false);
  addOutputCheck(compiler, loader.resource, check, isRspack(compiler) ? undefined : loader._module);
}

function finishBuild(compiler: Compiler, compilation: Compilation): void {
  const build = noteCompiler(compiler);
  noteWrittenFiles(build, compiler, compilation);
  for (const [resource, { checks }] of build.checks) {
    // The module has left the build.
    if (!compilation.fileDependencies.has(checks[0].importer)) build.checks.delete(resource);
  }

  const warnings = findWarnings(compiler, false);
  // A sibling that ended first may have bundled what this build writes.
  const own = { ...build.output, isOwn: false };
  for (const other of getOtherCompilers(compiler).filter((it) => noteCompiler(it).output.hasRun)) {
    warnings.push(...findWarnings(other, true, [own]));
  }
  for (const warning of new Set(warnings)) compilation.warnings.push(globError(warning));

  const checks = [...build.checks.values()].flatMap((it) => it.checks);
  if (compiler.watchMode) keepOutputOutOfWatch(compiler, compilation, checks, () => getOutputs(compiler));
}

function findWarnings(compiler: Compiler, bundledOnly: boolean, among?: BuildOutput[]): string[] {
  const { checks: modules, output } = noteCompiler(compiler);
  const outputs = among ? [output, ...among] : getOutputs(compiler);
  return [...modules.values()].flatMap(({ module, checks }) =>
    checks.flatMap((check) => {
      if (check.doubtful.length === 0 && !outputs.some((it) => writesNear(it, check.folders))) return [];
      const asked = bundledOnly ? { ...check, doubtful: [] } : check;
      const warning = findOutputWarning(asked, outputs);
      // If the compiler's own output explains the warning, it has given that warning itself.
      if (!warning || (bundledOnly && findOutputWarning(asked, [output]))) return [];
      if (module?.buildInfo) module.buildInfo.cacheable = false;
      return [warning];
    }),
  );
}

function noteWrittenFiles(build: CompilerState, { context, outputPath }: Compiler, compilation: Compilation): void {
  const certain = new RegExp(build.output.names.certain);
  const added: string[] = [];
  for (const asset of Object.keys(compilation.assets)) {
    const name = asset.replace(/[?#].*/, "");
    if (build.seenAssets.has(name) || certain.test(name)) continue;
    build.seenAssets.add(name);
    const file = resolve(outputPath, name);
    // With `img/[name][ext]`, an image may be written to the very place that it was read from.
    const source = compilation.getAsset(asset)?.info.sourceFilename?.replace(/\?.*/, "");
    if (!source || resolve(context, source) !== file) added.push(file);
  }
  const { written } = build.output;
  build.output = { ...build.output, hasRun: true, written: added.length > 0 ? [...written, ...added] : written };
}
