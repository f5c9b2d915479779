import { memo } from "../../model/memo";
import { captures } from "./print/ambient-pattern";

/** TypeScript's module patterns, looked up by the text before their `*`. A project may have thousands. */
export interface PatternIndex {
  /** Whether TypeScript would match a specifier with one of them. */
  captures(specifier: string): boolean;
  /** Whether some string in a script starts as one of them does. It needs no parser. */
  mayCaptureIn(source: string): boolean;
}

export function indexPatterns(patterns: Iterable<string>): PatternIndex {
  const byHead = new Map<string, string[]>();
  for (const pattern of patterns) memo(byHead, pattern.split("*")[0], () => []).push(pattern);
  const headLengths = [...new Set([...byHead.keys()].map((head) => head.length))];

  function findStartingAt(text: string, start: number): string[] {
    return headLengths.flatMap((length) => byHead.get(text.slice(start, start + length)) ?? []);
  }

  return {
    captures: (specifier) => findStartingAt(specifier, 0).some((pattern) => captures(pattern, specifier)),
    mayCaptureIn(source) {
      for (const quote of source.matchAll(/["'`]/g)) {
        if (findStartingAt(source, quote.index + 1).length > 0) return true;
      }
      return false;
    },
  };
}
