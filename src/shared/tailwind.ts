import { existsSync, utimesSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";

const lastExpansions = new Map<string, { source: string; code: string }>();

/**
 * Tailwind 4 compiles a stylesheet again only when the time of a file that it has read changes, whatever text it is
 * handed. So when the same `source` expands to other `code`, the stylesheet gets a new time. `place` tells the
 * sources of one file apart.
 */
export function refreshTailwind(file: string, source: string, code: string, place = ""): void {
  const last = lastExpansions.get(file + place);
  lastExpansions.set(file + place, { source, code });
  if (last?.source !== source || last.code === code) return;
  if (
    !createRequire(file)
      .resolve.paths("tailwindcss")
      ?.some((it) => existsSync(join(it, "tailwindcss/theme.css")))
  )
    return;
  try {
    utimesSync(file, new Date(), new Date());
  } catch {
    // A file that cannot be changed is no source under development.
  }
}
