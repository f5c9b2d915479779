/* A glob's files, held against all that is now known of the output. */

import { dirname, relative } from "node:path";
import { isWithin, toSlashes } from "../files/paths";
import type { Disk } from "../host";
import type { BuildOutput, OutputCheck } from "./index";
import { createOutputRule } from "./rule";

export interface Review {
  /** The matches that are no sources after all. */
  bundled: string[];
  /** The glob would now give other files. */
  isWrong: boolean;
  /** What to say if its importer is not built again. */
  warning?: string;
}

export function reviewGlob(check: OutputCheck, outputs: BuildOutput[], disk: Disk): Review {
  const judge = createOutputRule(outputs, check, disk);
  const bundled = check.matched.filter((file) => judge(file));
  const verdicts = check.doubtful.map(judge);
  const skippedAs = (...kinds: typeof verdicts): string[] =>
    check.doubtful.filter((_, at) => kinds.includes(verdicts[at]));
  const [leftovers, unwritten] = [skippedAs("leftover"), skippedAs("doubt", undefined)];
  const isWrong = bundled.length > 0 || verdicts.includes(undefined);
  if (bundled.length + leftovers.length + unwritten.length === 0) return { bundled, isWrong };

  const fromBase = (path: string): string =>
    toSlashes(relative(check.folders.find((it) => isWithin(it, path)) ?? check.folders[0], path));
  const subject = ([first, ...others]: string[]): string =>
    check.location + first + (others.length ? ` (and ${others.length} more)` : "");
  /** A whole folder, where that costs no source. Brackets make a character literal. */
  const toIgnore = (files: string[]): string => {
    const patterns = files.map((file) => {
      const folder = dirname(file);
      const isWhole =
        bundled.length === 0 && fromBase(folder) !== "" && !check.matched.some((it) => isWithin(folder, it));
      return fromBase(isWhole ? folder : file).replace(/[*?[{(]/g, "[$&]") + (isWhole ? "/**" : "");
    });
    const distinct = [...new Set(patterns)].map((it) => JSON.stringify(it));
    return distinct.slice(0, 10).join(", ") + (distinct.length > 10 ? " and the like" : "");
  };

  const folder = unwritten.length > 0 ? fromBase(dirname(unwritten[0])) : "";
  const warning =
    bundled.length > 0
      ? `${subject(bundled)} is a build's output, but was matched before that was known, and is in the bundle. ` +
        `Add ${toIgnore(bundled)} to "ignore", or move the output away from the sources.`
      : unwritten.length > 0
        ? `${subject(unwritten)} is skipped, because it lies where a build writes and may be old output. If it is, delete it ` +
          `or add ${toIgnore([...unwritten, ...leftovers])} to "ignore". If it is a source, import it by a pattern that ` +
          `names its folder, as "${check.base}${folder && `${folder}/`}*" does.`
        : `${subject(leftovers)} is skipped, because it is left over from another build, such as that of another mode. ` +
          `Delete it, add ${toIgnore(leftovers)} to "ignore", or move the output away from the sources.`;
  return { bundled, isWrong, warning };
}
