/* What the entries write may lie among their sources. It must replace none of them, and clean none away. */

import { relative } from "node:path";
import type { Compilation } from "webpack";
import { globError } from "../../../model/errors";
import { isWithin, toSlashes } from "../../../model/files/paths";
import type { OutputCheck } from "../../../model/output";
import { nameFiles, type Output } from "../../../shared/output";
import { listAssets } from "../compiler/output/assets";

/** The error of a compilation that would destroy a file that one of the entries' globs has found. */
export function findLoss(compilation: Compilation, output: Output, checks: OutputCheck[]): Error | undefined {
  const { folder } = output.own.config;
  const assets = new Map(listAssets(compilation, folder).map((it) => [it.path, it]));
  let writers: Map<string, string | undefined> | undefined;

  function isOverwritten(file: string, mayOverwrite: ReturnType<Output["mayOverwrite"]>): boolean {
    const asset = assets.get(file);
    if (!asset || asset.source === file) return false;
    writers ??= new Map(
      [...compilation.chunks].flatMap(({ name, files, auxiliaryFiles }) =>
        [...files, ...auxiliaryFiles].map((it) => [it, name ?? undefined]),
      ),
    );
    const getBytes = (): Buffer => Buffer.from(compilation.getAsset(asset.name)!.source.source());
    return !mayOverwrite(file, getBytes, writers.get(asset.name));
  }

  function isCleanedAway(file: string): boolean {
    const { clean } = compilation.options.output;
    const { dry, keep } = typeof clean === "object" ? clean : { dry: !clean, keep: undefined };
    if (dry || assets.has(file) || !isWithin(folder, file)) return false;
    // A folder that is kept is kept with all that it holds.
    const names = toSlashes(relative(folder, file))
      .split("/")
      .map((_, at, all) => all.slice(0, at + 1).join("/"));
    const { matchPart } = compilation.compiler.webpack.ModuleFilenameHelpers;
    const isKept = (name: string): unknown => keep && (typeof keep === "function" ? keep(name) : matchPart(name, keep));
    return !names.some(isKept);
  }

  for (const check of checks) {
    const { location, matched, skipped } = check;
    const mayOverwrite = output.mayOverwrite(check);
    const overwritten = [...matched, ...skipped].filter((file) => isOverwritten(file, mayOverwrite));
    if (overwritten.length > 0)
      return globError(
        `${location}the build would overwrite ${nameFiles(overwritten)}, so nothing is written. Change output.path, or use a ` +
          'filename such as "[name].min.js". If the file is old output, delete it or add it to "ignore".',
      );
    const cleaned = matched.filter(isCleanedAway);
    if (cleaned.length > 0)
      return globError(
        `${location}output.clean would delete ${nameFiles(cleaned)}, so nothing is written. Change output.path, or turn clean off.`,
      );
  }
  return undefined;
}
