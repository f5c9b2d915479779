import type { Compilation, Compiler } from "webpack";
import { globError } from "../../model/errors";
import type { GlobEntryOptions } from "../../model/options/entry";
import { getEvidence } from "../../model/output/evidence";
import { createDisk } from "../../shared/disk";
import { listAssets } from "../webpack/output/assets";
import { getState } from "../webpack/state";
import { createEntryExpander, type EntryResult } from "./build";
import { mayHoldGlob, type Entries } from "./match";
import { createSourceTest } from "./own-output";

const name = "GlobEntryPlugin";

export function applyEntryPlugin(compiler: Compiler, options: GlobEntryOptions): void {
  const expander = createEntryExpander(compiler, options);
  let getWritten: (() => Promise<Entries>) | undefined;
  /** What the config's `entry` was given before the first build, for the plugins that read it. */
  let shown: Entries | undefined;
  let compilation: Compilation;
  let result: EntryResult | undefined;
  let isRefused = false;

  // All plugins have been applied by now, so each that adds to `entry` has done so, wherever it stands.
  compiler.hooks.entryOption.tap({ name, stage: -1000 }, (_context, entry): undefined => {
    if (typeof entry === "function") return void (getWritten = entry);
    const written = { ...entry };
    const first = mayHoldGlob(written) ? expander.expand(written) : undefined;
    const isKnown = first && !(first instanceof Promise) && !first.error;
    if (!first || (isKnown && first.keys.length === 0)) return;
    getWritten = async () => written;
    if (!isKnown) return;
    for (const key of Object.keys(entry)) delete entry[key];
    shown = first.entries;
    for (const [key, it] of Object.entries(shown)) entry[key] = { ...it, import: it.import?.slice() };
  });

  // This tap comes after those of the other plugins, and before the bundler's own, which it replaces.
  compiler.hooks.afterEnvironment.tap(name, () =>
    compiler.hooks.entryOption.tap(name, (context, entry) => {
      if (!getWritten) return undefined;
      if (!compiler.webpack?.EntryOptionPlugin)
        throw globError(`${name} needs webpack 5.20 or later, or Rspack. Upgrade webpack.`);
      compiler.hooks.thisCompilation.tap(
        name,
        (it) => void ([compilation, result, isRefused] = [it, undefined, false]),
      );
      compiler.hooks.afterCompile.tap(name, (it) => it === compilation && report());
      compiler.hooks.shouldEmit.tap({ name, stage: -2000 }, () => (isRefused ? false : undefined));
      compiler.webpack.EntryOptionPlugin.applyEntryOption(compiler, context, async () => {
        const written = await getWritten!();
        if (!mayHoldGlob(written)) return written;
        result = await expander.expand(written, compilation);
        return shown ? withLaterChanges(result.entries, shown, entry as Entries) : result.entries;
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

/** Keeps what other plugins have made of the entries that they were shown. */
function withLaterChanges(fresh: Entries, shown: Entries, current: Entries): Entries {
  const kept = Object.entries(fresh).flatMap(([key, descriptor]) => {
    const isAsShown = Object.hasOwn(shown, key) && shown[key].import?.join("\0") === descriptor.import?.join("\0");
    return !isAsShown ? [[key, descriptor]] : Object.hasOwn(current, key) ? [[key, current[key]]] : [];
  });
  return Object.fromEntries([...kept, ...Object.entries(current).filter(([key]) => !Object.hasOwn(shown, key))]);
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
