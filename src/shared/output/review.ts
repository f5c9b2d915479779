/* A glob's files, held against all that is now known of the output. */

import { existsSync } from "node:fs";
import { dirname, relative } from "node:path";
import { climb, isWithin, toSlashes } from "../../model/files/paths";
import type { Judge, OutputCheck } from "../../model/output";
import type { Owner } from "../searches";

export interface Review {
  owner: Owner;
  /** The glob would now give other files. */
  isWrong: boolean;
  /** What to say if its importer is not built again. */
  warning: string;
}

/** Gives nothing if all is well. */
export function reviewGlob(owner: Owner, check: OutputCheck, judge: Judge): Review | undefined {
  const bundled = check.matched.filter((file) => judge(file));
  const unproven = check.skipped.filter((file) => !["output", "guess"].includes(judge(file) ?? "") && existsSync(file));
  const files = bundled.length > 0 ? bundled : unproven;
  if (files.length === 0) return undefined;

  const fromBase = (path: string): string =>
    toSlashes(relative(check.folders.find((it) => isWithin(it, path)) ?? check.folders[0], path));
  const withSources = new Set(check.matched.flatMap((it) => [...climb(it)]));
  // A whole folder is named, where that costs no source. Brackets make a character literal.
  const patterns = files.map((file) => {
    const isWhole = fromBase(dirname(file)) !== "" && !withSources.has(dirname(file));
    const literal = fromBase(isWhole ? dirname(file) : file).replace(/[*?[{(]/g, "[$&]");
    return JSON.stringify(isWhole ? `${literal}/**` : literal);
  });
  const distinct = [...new Set(patterns)];
  const toIgnore = `${distinct.slice(0, 10).join(", ")}${distinct.length > 10 ? " and the like" : ""} to "ignore"`;
  const folder = fromBase(dirname(files[0]));
  const explanations = {
    bundled:
      "is a build's output, but was matched before that was known, and is in the bundle. " +
      `Add ${toIgnore}, or move the output away from the sources.`,
    recorded:
      "is skipped, because an earlier build wrote it. This one does not, so another machine would bundle it. " +
      `Add ${toIgnore}, or delete the file if nothing writes it any more.`,
    doubt:
      `is skipped, because by its place and name it may be old output. If it is, delete it or add ${toIgnore}. ` +
      `If it is a source, ${folder && `import it by a pattern that names its folder, as "${check.base}${folder}/*" does, or `}rename it.`,
  };
  const kind = bundled.length > 0 ? "bundled" : ((judge(unproven[0]) ?? "doubt") as keyof typeof explanations);
  const isWrong = bundled.length > 0 || unproven.some((file) => !judge(file));
  return { owner, isWrong, warning: `${check.location}${nameFiles(files)} ${explanations[kind]}` };
}

export function nameFiles([first, ...others]: string[]): string {
  return first + (others.length > 0 ? ` (and ${others.length} more)` : "");
}
