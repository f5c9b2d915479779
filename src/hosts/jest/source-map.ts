/* The inner transformer's map leads to the expanded code. Here it is made to lead on to the text that the user wrote. */

import type { DecodedSourceMap, SourceMapSegment } from "@jridgewell/trace-mapping";
import { traceMapping } from "../../model/libraries";
import { getPosition } from "../../model/location";
import type { SourceMap } from "../../model/source-file";
import { composeMaps } from "../../pipeline/emit";
import type { Expansion } from "../../pipeline/expand";
import type { Transformed } from "./api";

const INLINE_MAP_START = "\n//# sourceMappingURL=data:application/json;charset=utf-8;base64,";
const INLINE_MAP = /\n\/\/# sourceMappingURL=data:application\/json;(?:charset=utf-8;)?base64,(\S*)\s*$/;

export function composeWithExpansionMap({ code, map }: Transformed, expansion: Expansion, source: string): Transformed {
  const inline = INLINE_MAP.exec(code);
  const theirs = (map as SourceMap | undefined) ?? (inline && Buffer.from(inline[1], "base64").toString());
  if (!theirs) return { code };
  const composed = composeMaps(theirs, createMapWithEnds(expansion, source));
  const comment = INLINE_MAP_START + Buffer.from(JSON.stringify(composed)).toString("base64");
  return { code: inline ? code.slice(0, inline.index) + comment : code, map: composed };
}

/**
 * Babel maps its helpers to the end of the last import, where V8's coverage finds no code to count their branches
 * against. So the end of each line, and of each import in a glob's place, must map to an end.
 */
function createMapWithEnds({ code, globs, map }: Expansion, source: string): SourceMap {
  const { TraceMap, decodedMap, encodedMap } = traceMapping();
  const decoded = decodedMap(new TraceMap(map() as never));
  const lines = decoded.mappings as SourceMapSegment[][];
  const expandedLines = code.split(/\r?\n/);
  for (const [line, text] of source.split(/\r?\n/).entries())
    lines[line]?.push([expandedLines[line].length, 0, line, text.length]);

  for (const { site } of globs) {
    if (!("form" in site) || !/^(?:import|export|export-all)$/.test(site.form)) continue;
    const start = getPosition(source, site.start);
    const end = getPosition(source, site.end);
    const segments = lines[start.line - 1] ?? [];
    const [first, next] = segments.filter(([, , , column]) => column! >= start.column - 1);
    // A glob with no match may have left no code.
    const hasCode = first?.[3] === start.column - 1 && next?.[0] > first[0] + "import".length;
    if (hasCode) segments.push([first[0] + "import".length, 0, end.line - 1, end.column - 1]);
  }
  for (const segments of lines) segments.sort((a, b) => a[0] - b[0]);
  return encodedMap(new TraceMap(decoded as DecodedSourceMap)) as SourceMap;
}
