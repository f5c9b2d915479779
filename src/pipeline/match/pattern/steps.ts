/*
 * fast-glob makes a regular expression of a pattern, and `*a*a*a*a*a*a*b` may try a long name in billions of ways. That
 * cannot be interrupted, so the ways are counted first.
 */

import { attempt, Problem } from "../../../model/errors";
import { parseSegment, type Part } from "./dialect";
import { unmask } from "./mask";

const MAX_STEPS = 1_000_000;
const MANY_WILDCARDS_OR_REPEATED_CHOICE = /^(?:[^*(]*(?:\*+(?!\*)|\()){4}|[+*]\([^)]*[|*(]/;

/** Returns a function that throws for a path, with masked names, on which `patterns` would take too long. */
export function createStepCheck(patterns: string[]): (path: string) => void {
  // One `**` adds few ways, and most patterns have it.
  const risky = patterns
    .filter((pattern) => MANY_WILDCARDS_OR_REPEATED_CHOICE.test(pattern.replace("**/", "")))
    .map((pattern) =>
      pattern.split("/").flatMap((it) => (it === "**" ? it : /^\.?$/.test(it) ? [] : [...parseSegment(it), "/"])),
    );
  return (path) => {
    let steps = 0;
    /** Calls `then` with the end of each way in which the parts from `index` on fit the path from `at` on. */
    function walk(parts: Part[], index: number, at: number, then: (end: number) => void): void {
      if (++steps > MAX_STEPS) {
        throw new Problem(
          `${unmask(path)} goes over the limit of 1,000,000 steps to match one path. Use fewer wildcards.`,
        );
      }
      const part = parts[index];
      const next = (end: number): void => walk(parts, index + 1, end, then);
      if (part === undefined) return then(at);
      if (part === "**") {
        for (let end = at; end <= path.length; end++) if (end === at || path[end - 1] === "/") next(end);
      } else if (part === "*" || (typeof part !== "string" && part.operator === "!")) {
        for (let end = at; end <= path.length && (end === at || path[end - 1] !== "/"); end++) next(end);
      } else if (typeof part === "string" && fits(part, path[at])) next(at + 1);
      if (typeof part === "string") return;

      const choose = (from: number): void =>
        part.alternatives.forEach((choice) =>
          walk(choice, 0, from, (end) => {
            next(end);
            if (end > from && "+*".includes(part.operator)) choose(end);
          }),
        );
      if ("?*".includes(part.operator)) next(at);
      choose(at);
    }
    for (const parts of risky) walk(parts, 0, 0, () => undefined);
  };
}

/** It may say yes in vain to a class that it cannot read, such as `[[:alpha:]]`. */
function fits(part: string, char: string | undefined): boolean {
  if (part.length === 1 || char === undefined || char === "/") return part === char;
  return part.includes("[:") || (attempt(() => new RegExp(part).test(char)) ?? true);
}
