/* Finds a glob in the files that a stylesheet loads, for the hosts that cannot expand it there and must say so. */

import { dirname, resolve } from "node:path";
import { findSassFiles } from "../model/files/sass-files";
import { getLanguage, type StyleLanguage } from "../model/language";
import type { StyleSite } from "../model/sites";
import { scanStylesheet } from "../pipeline/scan";
import { isUrl } from "../pipeline/syntax";
import { createDisk } from "./disk";

export interface LocatedGlob {
  source: string;
  file: string;
  site: StyleSite;
}

export interface Stylesheet {
  file: string;
  language: StyleLanguage;
  source?: string;
  /** Look only in the files that it loads. */
  skipsOwnGlobs?: boolean;
  /** Finds a file by a specifier that is not relative. */
  resolveAlias?(folder: string, specifier: string): string | undefined;
}

/** The first glob that a compiler would meet in a stylesheet, or in those that it loads at any depth. */
export function findFirstGlob(stylesheet: Stylesheet, seen = new Set<string>()): LocatedGlob | undefined {
  const { file, language, skipsOwnGlobs, resolveAlias } = stylesheet;
  if (seen.has(file)) return undefined;
  seen.add(file);
  const disk = createDisk();
  const source = stylesheet.source ?? disk.read(file) ?? "";
  for (const site of scanStylesheet(source, language).flatMap(({ targets }) => targets)) {
    const { specifier, isGlob, rule } = site;
    // Sass and Less pass an import of CSS on to the next loader, so they do not fail on a glob of `.css` files.
    const isPassedOn = language !== "css" && specifier.endsWith(".css");
    const isFatal = isGlob && specifier.includes("*") && !isPassedOn;
    if (!skipsOwnGlobs && (isFatal || rule.keyword === "import-glob")) return { source, file, site };
    if (isGlob || isUrl(specifier)) continue;
    const path = resolve(dirname(file), specifier);
    const [beside] =
      language === "less" || language === "css"
        ? [`${path}.${language}`, path].filter((it) => disk.kindOf(it) === "file")
        : findSassFiles(path, rule.keyword === "import", disk);
    const loaded = beside ?? resolveAlias?.(dirname(file), specifier);
    if (!loaded) continue;
    const loadedLanguage = (getLanguage(loaded) ?? language) as StyleLanguage;
    const found = findFirstGlob({ file: loaded, language: loadedLanguage, resolveAlias }, seen);
    if (found) return found;
  }
  return undefined;
}
