import type { Span } from "../scan/sites";

export const LINE_BREAK = /\r\n?|[\n\u2028\u2029]/g;

/** Text in place of a span. An empty span inserts. */
export interface Edit extends Span {
  text: string;
}

export interface SourceMap {
  version: number;
  file?: string;
  sourceRoot?: string;
  sources: string[];
  sourcesContent?: (string | null)[];
  names: string[];
  mappings: string;
}

export interface Edited {
  code: string;
  /** Made on demand, and composed with the map that came with the source. */
  map(incoming?: SourceMap | string): SourceMap;
}

export function lineBreaksIn(text: string): string[] {
  return text.match(LINE_BREAK) ?? [];
}

/** Applies the edits. Each makes up for the line breaks that it removes, so later lines keep their numbers. */
export function applyEdits(source: string, edits: Edit[], file: string): Edited {
  const { default: MagicString } = require("magic-string") as typeof import("magic-string");
  const result = new MagicString(source);
  for (const { start, end, text } of edits) {
    if (start === end) {
      result.appendLeft(start, text);
    } else {
      const removed = lineBreaksIn(source.slice(start, end));
      result.update(start, end, removed.length ? text + removed.slice(lineBreaksIn(text).length).join("") : text);
    }
  }
  return {
    code: result.toString(),
    map(incoming) {
      const own: SourceMap = { ...result.generateMap({ source: file, hires: "boundary", includeContent: true }) };
      if (!incoming) return own;
      const remapping = require("@jridgewell/remapping") as (maps: unknown[], load: () => null) => SourceMap;
      return { ...remapping([own, incoming], () => null) };
    },
  };
}
