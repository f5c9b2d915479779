import { fileURLToPath } from "node:url";
import { scanStylesheet } from "../../pipeline/scan/style";
import type { Loaded } from "./api";
import { findFile, readStylesheet, syntaxOf } from "./importers";

/**
 * Whether a stylesheet, or any that it loads by relative URLs at any depth, may hold a glob. In doubt it says yes.
 * What is not found that way goes to an importer, which is wrapped in any case.
 */
export function mayReachGlob(source: string, url: URL, syntax: Loaded["syntax"]): boolean {
  const pending = [{ source, url, syntax }];
  const seen = new Set<string>();
  const isNew = (key: string): boolean => !seen.has(key) && Boolean(seen.add(key));
  try {
    for (const { source, url, syntax } of pending) {
      if (syntax === "css") continue;
      // What `meta.load-css()` loads is known only when it runs.
      if (/load[-_]css/.test(source)) return true;
      for (const { keyword, targets } of scanStylesheet(source, syntax === "indented" ? "sass" : "scss")) {
        for (const { specifier, isGlob } of targets) {
          if (isGlob || specifier.includes("\\")) return true;
          const target = new URL(specifier, url);
          const found = specifier && isNew(`${keyword} ${target.href}`) && findFile(target, keyword === "import");
          if (!found || !isNew(found.href)) continue;
          const file = fileURLToPath(found);
          pending.push({ source: readStylesheet(file), url: found, syntax: syntaxOf(file) });
        }
      }
    }
    return false;
  } catch {
    // The importer meets the same fault, where Sass can give its place.
    return true;
  }
}
