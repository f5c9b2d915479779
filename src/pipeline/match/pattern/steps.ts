/*
 * fast-glob makes a regular expression of a pattern, and `*a*a*a*a*a*a*b` may try a long name in billions of ways. That
 * cannot be interrupted, so the ways are counted first.
 */

import { attempt, Problem } from "../../../model/errors";
import { parseSegment, type Extglob, type Part } from "./dialect";
import { unmask } from "./mask";

const MAX_STEPS = 1_000_000;
const MANY_WILDCARDS_OR_REPEATED_CHOICE = /^(?:[^*(]*(?:\*+(?!\*)|\()){4}|[+*]\([^)]*[|*(]/;

/** Gets the offset in the path at which one way of matching has ended. */
type OnEnd = (end: number) => void;

/** Returns a function that throws for a path, with masked names, on which `patterns` would take too long. */
export function createStepCheck(patterns: string[]): (path: string) => void {
  // One `**` adds few ways, and most patterns have it.
  const risky = patterns.filter((pattern) => MANY_WILDCARDS_OR_REPEATED_CHOICE.test(pattern.replace("**/", "")));
  const parsed = risky.map((pattern) => pattern.split("/").flatMap(toParts));
  return (path) => countSteps(parsed, path);
}

function toParts(segment: string): Part[] {
  if (segment === "**") return [segment];
  if (segment === "" || segment === ".") return [];
  return [...parseSegment(segment), "/"];
}

/**
 * Tries every way in which the patterns could fit the path, as a regular expression that fails would. Throws past
 * `MAX_STEPS`.
 */
function countSteps(patterns: Part[][], path: string): void {
  let steps = 0;

  /** Tries the parts from `index` on against the path from `start` on. */
  function tryParts(parts: Part[], index: number, start: number, onEnd: OnEnd): void {
    steps++;
    if (steps > MAX_STEPS) {
      throw new Problem(
        `${unmask(path)} goes over the limit of 1,000,000 steps to match one path. Use fewer wildcards.`,
      );
    }
    if (index === parts.length) return onEnd(start);
    const part = parts[index];
    const tryRest: OnEnd = (end) => tryParts(parts, index + 1, end, onEnd);
    if (typeof part !== "string") tryExtglob(part, start, tryRest);
    else if (part === "**") tryFolders(start, tryRest);
    else if (part === "*") tryCharacters(start, tryRest);
    else if (fits(part, path[start])) tryRest(start + 1);
  }

  /** Any number of whole folders. */
  function tryFolders(start: number, onEnd: OnEnd): void {
    onEnd(start);
    for (let at = start; at < path.length; at++) if (path[at] === "/") onEnd(at + 1);
  }

  /** Any number of characters of one name. */
  function tryCharacters(start: number, onEnd: OnEnd): void {
    onEnd(start);
    for (let at = start; at < path.length && path[at] !== "/"; at++) onEnd(at + 1);
  }

  function tryExtglob({ operator, alternatives }: Extglob, start: number, onEnd: OnEnd): void {
    const mayRepeat = operator === "+" || operator === "*";
    function tryAlternatives(from: number): void {
      for (const alternative of alternatives) {
        tryParts(alternative, 0, from, (end) => {
          onEnd(end);
          if (mayRepeat && end > from) tryAlternatives(end);
        });
      }
    }
    if (operator === "!") tryCharacters(start, onEnd);
    if (operator === "?" || operator === "*") onEnd(start);
    tryAlternatives(start);
  }

  for (const parts of patterns) tryParts(parts, 0, 0, () => undefined);
}

/** Whether a character or a class fits. It may say yes in vain to a class that it cannot read, such as `[[:alpha:]]`. */
function fits(part: string, char: string | undefined): boolean {
  const isClass = part.length > 1;
  if (!isClass || char === undefined || char === "/") return part === char;
  return part.includes("[:") || (attempt(() => new RegExp(part).test(char)) ?? true);
}
