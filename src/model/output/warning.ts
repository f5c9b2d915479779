import { dirname, relative } from "node:path";
import { isWithin, toSlashes } from "../files/paths";
import type { BuildOutput, OutputCheck } from "./index";
import { createOutputRule } from "./rule";

/** The warning for a glob that took output for a source, or that skipped what no build turned out to write. */
export function findOutputWarning(check: OutputCheck, outputs: BuildOutput[]): string | undefined {
  const judge = createOutputRule(outputs, check);
  const isOutput = (file: string): boolean => judge(file) !== undefined && !judge(file)!.isDoubtful;
  const fromBase = (path: string): string =>
    toSlashes(relative(check.folders.find((it) => isWithin(it, path)) ?? check.folders[0], path));
  const listed = ([first, ...others]: string[]): string =>
    first + (others.length ? ` (and ${others.length} more)` : "");

  const bundled = check.matched.filter(isOutput);
  if (bundled.length > 0) {
    const patterns = bundled.slice(0, 5).map((file) => JSON.stringify(fromBase(file)));
    return (
      `${check.location}${listed(bundled)} is a build's output, but was matched before that was known, and is in the ` +
      `bundle. Add ${patterns.join(", ")} to "ignore", or move the output away from the sources.`
    );
  }

  const unwritten = check.doubtful.filter((file) => !isOutput(file));
  if (unwritten.length === 0) return undefined;
  const folder = fromBase(dirname(unwritten[0]));
  return (
    `${check.location}${listed(unwritten)} is skipped, because it lies where a build writes and may be old output. ` +
    `If it is, delete it or add "${folder}/**" to "ignore". If it is a source, import it by a pattern that names its ` +
    `folder, as "${check.base}${folder}/*" does.`
  );
}
