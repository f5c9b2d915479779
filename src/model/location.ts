import { traceMapping } from "./libraries";
import type { GlobSite } from "./sites";
import type { SourceFile, SourceMap } from "./source-file";

export interface Position {
  line: number;
  column: number;
}

/** Where an offset is, counted from 1. With the map of an earlier loader, where it was in the user's own text. */
export function getPosition(source: string, offset: number, map?: SourceMap | string): Position {
  const lines = source.slice(0, offset).split(/\r\n?|\n/);
  const position = { line: lines.length, column: lines.at(-1)!.length };
  if (map) {
    const { AnyMap, originalPositionFor } = traceMapping();
    const original = originalPositionFor(new AnyMap(map as string), position);
    if (original.line !== null) return { line: original.line, column: original.column + 1 };
  }
  return { line: position.line, column: position.column + 1 };
}

/** `file:line:column: "pattern": message`, at the place that the user knows the site by. */
export function formatMessage(
  input: Pick<SourceFile, "source" | "file" | "map" | "place">,
  site: Pick<GlobSite, "specifier" | "at">,
  message: string,
): string {
  const { line, column } = getPosition(input.source, site.at, input.map);
  const shown = site.specifier.length > 200 ? `${site.specifier.slice(0, 200)}…` : site.specifier;
  return `${input.place ?? `${input.file}:${line}:${column}`}: "${shown}": ${message}`;
}
