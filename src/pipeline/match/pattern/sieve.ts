/* A matcher compiles each pattern, which takes seconds for the 10,000 that braces may stand for. Most of them name nothing. */

import type { Tree } from "../tree/paths";
import { parseSegment, type Part } from "./dialect";

const FEW = 100;

/**
 * `patterns` and `ignore`, without those that spell out a text which no name in reach holds, as `7*.js` does where no name
 * has a 7. The matcher judges the rest.
 */
export function sieve(tree: Tree, patterns: string[], ignore: string[]): string[][] {
  const names = patterns.length + ignore.length > FEW && readNames(tree, patterns);
  if (!names) return [patterns, ignore];
  const joined = [...names].join("/");
  const mayMatch = (pattern: string): boolean =>
    fold(pattern)
      .split("/")
      .every((name) => names.has(name) || mayBeAmong(joined, parseSegment(name)));
  return [patterns.filter(mayMatch), ignore.filter(mayMatch)];
}

const fold = (text: string): string => text.toLowerCase().normalize();

/** Whether `names` holds each run of ordinary characters, also those of some choice of each `@(…)` and `+(…)`. */
function mayBeAmong(names: string, parts: Part[]): boolean {
  const texts = parts.map((part) => (typeof part === "string" && /^[\w.-]$/.test(part) ? part : "/")).join("");
  const mayFit = (part: Part): boolean =>
    typeof part === "string" || !"@+".includes(part.operator) || part.alternatives.some((it) => mayBeAmong(names, it));
  return texts.split("/").every((text) => names.includes(text)) && parts.every(mayFit);
}

/** The names that the patterns could reach, if those can be known. */
function readNames(tree: Tree, patterns: string[]): Set<string> | undefined {
  if (patterns.some((it) => it.includes("../"))) return undefined;
  const depth = Math.max(...patterns.map((it) => (it.includes("**") ? Infinity : it.split("/").length)));
  const names = new Set(["."]);
  const queue = [{ folder: "", level: 1 }];
  try {
    for (const { folder, level } of queue) {
      for (const { name, isFolder, subpath } of tree.list(folder)) {
        names.add(fold(name));
        if (isFolder && level < depth) queue.push({ folder: subpath, level: level + 1 });
      }
    }
  } catch {
    // An unreadable folder is an error only if the matcher enters it.
    return undefined;
  }
  return names;
}
