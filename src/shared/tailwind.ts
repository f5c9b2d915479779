import { utimesSync } from "node:fs";
import { getMessage } from "../model/errors";
import type { SourceFile } from "../model/source-file";

/** What each stylesheet module of one build was last expanded from, and to. */
export type Expansions = Map<string, { source: string; code: string }>;

/**
 * Tailwind 4's webpack loader and Vite plugin compile a stylesheet again only when the time of a file that they have read
 * changes, whatever text they are handed. So while one of them watches, and the same source expands to other `code`, the
 * stylesheet gets a new time.
 */
export function refreshTailwind(
  expansions: Expansions,
  id: string,
  { file, source }: Pick<SourceFile, "file" | "source">,
  code: string,
  warn: (message: string) => void,
): void {
  const last = expansions.get(id);
  expansions.set(id, { source, code });
  const haveOnlyMatchesChanged = last?.source === source && last.code !== code;
  if (!haveOnlyMatchesChanged) return;
  try {
    utimesSync(file, new Date(), new Date());
  } catch (error) {
    warn(
      `${file}: a glob's files have changed, but Tailwind keeps the old ones until this file has a new time, and that ` +
        `could not be set (${getMessage(error)}). Restart the watcher, or use @tailwindcss/postcss.`,
    );
  }
}
