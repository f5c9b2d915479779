import type { Compilation, Compiler } from "webpack";
import { globError } from "../../../model/errors";
import type { GlobEntryOptions } from "../../../model/options/entry";
import { getEvidence } from "../../../model/output/evidence";
import { createDisk } from "../../../shared/disk";
import { listAssets } from "../compiler/output/assets";
import { getState } from "../compiler/state";
import { createEntryExpander, type EntryResult } from "./build";
import { mayHoldGlob } from "./match";
import { createSourceTest } from "./own-output";
import { previewEntries, showEntries } from "./preview";

const name = "GlobEntryPlugin";

export function applyEntryPlugin(compiler: Compiler, options: GlobEntryOptions): void {
  const expander = createEntryExpander(compiler, options);
  // Other plugins read `entry` as they are applied, as html-webpack-plugin does, so they are shown the first matches.
  const shown = showEntries(compiler, options);
  let compilation: Compilation;
  let result: EntryResult | undefined;
  let isRefused = false;

  // This tap comes after those of the other plugins, and before the bundler's own, which it replaces.
  compiler.hooks.afterEnvironment.tap(name, () =>
    compiler.hooks.entryOption.tap(name, (context, entry) => {
      const isStatic = typeof entry !== "function";
      if (isStatic && !shown && previewEntries(entry, compiler, options)?.keys.length === 0) return undefined;
      if (!compiler.webpack?.EntryOptionPlugin)
        throw globError(`${name} needs webpack 5.20 or later, or Rspack. Upgrade webpack.`);
      compiler.hooks.thisCompilation.tap(
        name,
        (it) => void ([compilation, result, isRefused] = [it, undefined, false]),
      );
      compiler.hooks.afterCompile.tap(name, (it) => it === compilation && report());
      compiler.hooks.shouldEmit.tap({ name, stage: -2000 }, () => (isRefused ? false : undefined));
      compiler.webpack.EntryOptionPlugin.applyEntryOption(compiler, context, async () => {
        const current = isStatic ? entry : await entry();
        const written = shown?.toWritten(current) ?? current;
        if (!mayHoldGlob(written)) return written;
        result = await expander.expand(written, compilation);
        return shown?.withLaterChanges(result.entries, current) ?? result.entries;
      });
      return true;
    }),
  );

  function report(): void {
    if (!result) return;
    const errors = result.error ? [result.error] : findOverwrites(compilation, result);
    for (const warning of result.warnings) compilation.warnings.push(globError(warning));
    for (const error of errors) compilation.errors.push(error);
    isRefused = errors.length > 0;
    // Nothing is written, so the assets are no evidence of what is output.
    if (isRefused) getState(compiler).output.disregard(compilation);
  }
}

function findOverwrites(compilation: Compilation, { keys, checks }: EntryResult): Error[] {
  const { folder, written } = getState(compilation.compiler).output.own;
  const locations = new Map<string, string>();
  for (const { location, matched, doubtful } of checks.flatMap((getCheck) => getCheck() ?? [])) {
    for (const file of [...matched, ...doubtful]) locations.set(file, location);
  }
  if (locations.size === 0) return [];
  const disk = createDisk();
  const atRisk = listAssets(compilation, folder, disk).filter(
    ({ path, source }) => locations.has(path) && path !== source && !(written && getEvidence(written).wasWritten(path)),
  );
  if (atRisk.length === 0) return [];

  const writers = new Map(
    [...compilation.chunks].flatMap((chunk) => [...chunk.files].map((file) => [file, chunk.name ?? undefined])),
  );
  const isSource = createSourceTest(keys, disk);
  const lost = atRisk.filter((asset) => isSource(asset.path, writers.get(asset.name))).map(({ path }) => path);
  if (lost.length === 0) return [];
  const message =
    `${locations.get(lost[0])}the build would overwrite ${lost[0]}${lost.length > 1 ? ` (and ${lost.length - 1} more)` : ""}, ` +
    'so nothing is written. Change output.path, or use a filename such as "[name].min.js". If the file is old output, add it to "ignore".';
  return [globError(message)];
}
