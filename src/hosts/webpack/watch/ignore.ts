import type { Compilation, Compiler } from "webpack";
import { memo } from "../../../model/memo";
import { escapeRegExp, isHashTemplate, isWithin, toSlashes } from "../../../model/paths";
import { touchedBy } from "../../watch";
import { PLUGIN } from "../bundler";
import { emittedFiles, outputOf } from "./output";

type Ignored = undefined | string | string[] | RegExp | ((path: string) => unknown);

const bases = new WeakMap<Compiler, Set<string>>();

/** Keeps the watcher from taking what builds write below `base` for a change that needs another build. */
export function keepOutputOutOfWatch(compiler: Compiler, base: string): void {
  memo(bases, compiler, () => start(compiler)).add(base);
}

function start(compiler: Compiler): Set<string> {
  const watched = new Set<string>();
  const originals = new WeakMap<object, { ignored: Ignored; paths: string }>();
  compiler.hooks.done.tap(PLUGIN, ({ compilation }) => {
    const { watching } = compiler;
    if (!watching) return;
    const original = memo(originals, watching, () => ({
      ignored: watching.watchOptions.ignored as Ignored,
      paths: "",
    }));
    const paths = noiseIn([...watched], compiler, compilation);
    if (paths.join() === original.paths) return;
    original.paths = paths.join();
    // The watcher reads these options anew after each build.
    watching.watchOptions = { ...watching.watchOptions, ignored: widened(original.ignored, paths) as string[] };
  });
  return watched;
}

/** What is written below the bases, short of all that the build reads: that must stay watched. */
function noiseIn(watched: string[], compiler: Compiler, compilation: Compilation): string[] {
  const { folders, otherFolders } = outputOf(compiler);
  const isBelowBase = (path: string): boolean => watched.some((base) => base !== path && isWithin(base, path));
  const written = [...folders, ...otherFolders, compilation.getPath(compiler.outputPath, {})].filter(
    (it) => !isHashTemplate(it),
  );
  const candidates = [...new Set([...written, ...emittedFiles()])].filter(isBelowBase);
  if (candidates.length === 0) return [];

  const isRead = touchedBy([...compilation.fileDependencies, ...compilation.contextDependencies]);
  const noise: string[] = [];
  for (const path of candidates) {
    if (!isRead(path) && !noise.some((folder) => isWithin(folder, path))) noise.push(path);
  }
  return noise;
}

function widened(ignored: Ignored, paths: string[]): Ignored {
  if (paths.length === 0) return ignored;
  if (typeof ignored === "function")
    return (changed) => paths.some((path) => isWithin(path, changed)) || ignored(changed);
  if (ignored instanceof RegExp) {
    const exact = paths.map((path) => escapeRegExp(toSlashes(path))).join("|");
    return new RegExp(`${ignored.source}|^(?:${exact})(?:/|$)`, ignored.flags.replace(/[uv]/, ""));
  }
  // The watcher's globs have no escapes.
  return [ignored ?? [], paths.map((path) => toSlashes(path).replace(/[*[\]{}]/g, "?"))].flat();
}
