import { magicString, remapping } from "../../model/libraries";
import type { Span } from "../../model/sites";
import type { SourceMap } from "../../model/source-file";

export const LINE_BREAK = /\r\n?|[\n\u2028\u2029]/g;

/** Text in place of a span. An empty span inserts. */
export interface Edit extends Span {
  text: string;
}

export interface Edited {
  code: string;
  /** Made on demand, and composed with the map that came with the source. */
  map(incoming?: SourceMap | string): SourceMap;
}

export function findLineBreaks(text: string): string[] {
  return text.match(LINE_BREAK) ?? [];
}

/** Applies the edits. Each makes up for the line breaks that it removes, so later lines keep their numbers. */
export function applyEdits(source: string, edits: Edit[], file: string): Edited {
  const ordered = edits
    .map((edit) => restoreLineBreaks(edit, source))
    .sort((a, b) => a.start - b.start || a.end - b.end);
  // magic-string could give the code too. But most builds need no map, and it takes about 7 ms to load.
  const pieces = ordered.map(({ start, text }, index) => source.slice(ordered[index - 1]?.end, start) + text);
  return {
    code: pieces.join("") + source.slice(ordered.at(-1)?.end),
    map(incoming) {
      const own = createSourceMap(source, ordered, file);
      return incoming ? composeMaps(own, incoming) : own;
    },
  };
}

function restoreLineBreaks(edit: Edit, source: string): Edit {
  const removed = findLineBreaks(source.slice(edit.start, edit.end));
  if (removed.length === 0) return edit;
  return { ...edit, text: edit.text + removed.slice(findLineBreaks(edit.text).length).join("") };
}

/** One map for two steps, of which `earlier` made the source of `later`. */
export function composeMaps(later: SourceMap | string, earlier: SourceMap | string): SourceMap {
  return { ...(remapping()([later, earlier], () => null) as SourceMap) };
}

function createSourceMap(source: string, edits: Edit[], file: string): SourceMap {
  const edited = new (magicString().default)(source);
  for (const { start, end, text } of edits) {
    if (start === end) edited.appendLeft(start, text);
    else edited.update(start, end, text);
  }
  return { ...edited.generateMap({ source: file, hires: "boundary", includeContent: true }) };
}
