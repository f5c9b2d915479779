/* For a tool that takes a source map only as a comment in the code. */

import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { attempt } from "../model/errors";
import { isScript, type Language } from "../model/language";
import type { Expansion } from "../pipeline/expand";

const MAP_COMMENT = /^\/[/*]# sourceMappingURL=([^\s*]+)/gm;

/** The map that a source names in its last comment, as a compiler's output does. */
export function readMapComment(source: string, file: string): string | undefined {
  const url = [...source.matchAll(MAP_COMMENT)].at(-1)?.[1];
  if (!url) return undefined;
  if (url.startsWith("data:")) return Buffer.from(url.slice(url.indexOf(",") + 1), "base64").toString();
  return attempt(() => readFileSync(new URL(url, pathToFileURL(file)), "utf8"));
}

/** The expanded code with its map, which follows on from the `incoming` one. */
export function withMapComment(expansion: Expansion, file: string, language: Language, incoming?: string): string {
  const map = expansion.map(incoming);
  // A source is a URL, in which `#` and `%` have a meaning.
  if (!incoming) map.sources = [pathToFileURL(file).href.replace(/.*\//, "")];
  const comment = `# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString("base64")}`;
  const lastLine = isScript(language) ? `//${comment}` : `/*${comment} */`;
  return `${expansion.code}\n${lastLine}\n`;
}
