/* What the entries write may lie among their sources. It must replace none of them, and clean none away. */

import { relative } from "node:path";
import type { Compilation } from "webpack";
import { globError } from "../../../model/errors";
import { climb, isWithin, toSlashes } from "../../../model/files/paths";
import { once } from "../../../model/memo";
import type { OutputCheck } from "../../../model/output";
import { nameFiles, type Output } from "../../../shared/output";
import { listAssets } from "../compiler/output/assets";

/** The error of a compilation that would destroy a file that one of the entries' globs has found. */
export function findLoss(compilation: Compilation, output: Output, checks: OutputCheck[]): Error | undefined {
  const { folder } = output.own.config;
  const assets = new Map(listAssets(compilation, output.own.config).map((it) => [it.path, it]));
  const getChunkNames = once(() => {
    const chunks = [...compilation.chunks];
    return new Map(chunks.flatMap((it) => [...it.files, ...it.auxiliaryFiles].map((file) => [file, it.name])));
  });

  function isOverwritten(file: string, mayOverwrite: ReturnType<Output["mayOverwrite"]>): boolean {
    const { name, source } = assets.get(file) ?? {};
    const getBytes = (): Buffer => Buffer.from(compilation.getAsset(name!)!.source.source());
    return name !== undefined && source !== file && !mayOverwrite(file, getBytes, getChunkNames().get(name) ?? "");
  }

  function isCleanedAway(file: string): boolean {
    const { clean } = compilation.options.output;
    const { dry, keep } = typeof clean === "object" ? clean : { dry: !clean, keep: undefined };
    if (dry || assets.has(file) || !isWithin(folder, file)) return false;
    const { matchPart } = compilation.compiler.webpack.ModuleFilenameHelpers;
    const isKept = (name: string): unknown => keep && (typeof keep === "function" ? keep(name) : matchPart(name, keep));
    // A folder that is kept is kept with all that it holds.
    return ![...climb(toSlashes(relative(folder, file)))].slice(0, -1).some(isKept);
  }

  for (const check of checks) {
    const { location, matched, skipped } = check;
    const others = [...matched, ...skipped].filter((file) => !assets.has(file));
    const mayOverwrite = output.mayOverwrite(check, others);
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
