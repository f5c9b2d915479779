import type { Span } from "../../model/sites";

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
  const ordered = edits.map((edit) => keepingLines(edit, source)).sort((a, b) => a.start - b.start || a.end - b.end);
  const pieces = ordered.map(({ start, text }, index) => source.slice(ordered[index - 1]?.end, start) + text);
  return {
    code: pieces.join("") + source.slice(ordered.at(-1)?.end),
    map(incoming) {
      const own = mapOf(source, ordered, file);
      if (!incoming) return own;
      const remapping = require("@jridgewell/remapping") as (maps: unknown[], load: () => null) => SourceMap;
      return { ...remapping([own, incoming], () => null) };
    },
  };
}

function keepingLines(edit: Edit, source: string): Edit {
  const removed = lineBreaksIn(source.slice(edit.start, edit.end));
  if (removed.length === 0) return edit;
  return { ...edit, text: edit.text + removed.slice(lineBreaksIn(edit.text).length).join("") };
}

/** A build without source maps does not pay for loading magic-string. */
function mapOf(source: string, edits: Edit[], file: string): SourceMap {
  const { default: MagicString } = require("magic-string") as typeof import("magic-string");
  const edited = new MagicString(source);
  for (const { start, end, text } of edits) {
    if (start === end) edited.appendLeft(start, text);
    else edited.update(start, end, text);
  }
  return { ...edited.generateMap({ source: file, hires: "boundary", includeContent: true }) };
}
