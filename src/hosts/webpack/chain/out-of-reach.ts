/* Where we know that a glob will not be expanded, we say so. */

import { dirname, resolve } from "node:path";
import type { LoaderContext } from "webpack";
import { globError } from "../../../model/errors";
import type { Host } from "../../../model/host";
import { isSass, languageOf, type StyleLanguage } from "../../../model/language";
import { describe } from "../../../model/location";
import type { StyleSite } from "../../../model/sites";
import { createDisk } from "../../../pipeline/match/tree/disk";
import { findSassFiles } from "../../../pipeline/match/tree/sass-file";
import { scanStylesheet } from "../../../pipeline/scan/style";
import type { LessLoaderOptions, SassLoaderOptions } from "./follower";
import { indexOfLoader, optionsOf, packageOf, type ChainedLoader } from "./index";

interface Place {
  source: string;
  file: string;
  site: StyleSite;
}

/** Throws if the stylesheet's compiler runs before us, and is bound to fail on a glob. */
export function checkPlaceInChain(loader: LoaderContext<object>, language: StyleLanguage): void {
  const earlier: ChainedLoader[] = loader.loaders.slice(loader.loaderIndex + 1);
  const name = isSass(language) ? "sass-loader" : language === "less" ? "less-loader" : "css-loader";
  const index = indexOfLoader(earlier, name);
  if (index < 0) return;
  // One of these may expand the globs.
  const { sassOptions, lessOptions } = optionsOf<SassLoaderOptions & LessLoaderOptions>(earlier[index]);
  const settings = sassOptions ?? lessOptions ?? {};
  const hasHelp = typeof settings === "function" || ["importer", "importers", "plugins"].some((it) => it in settings);
  if (hasHelp || earlier.slice(index + 1).some((it) => /glob|postcss/.test(packageOf(it)?.name ?? ""))) return;

  const place = firstGlob(loader.resourcePath, language);
  if (!place) return;
  for (const file of new Set([loader.resourcePath, place.file])) loader.addDependency(file);
  const message = `glob-import-loader must run before ${name}. Put it after ${name} in "use", or give its rule enforce: "pre".`;
  throw globError(describe(place, place.site, message));
}

/** Warns of a glob in the partials of a stylesheet whose compiler we cannot reach. */
export function warnOfPartials(
  source: string,
  file: string,
  language: StyleLanguage,
  advice: string,
  host: Host,
): void {
  const place = firstGlob(file, language, new Set(), source, true);
  if (place) host.warn(describe(place, place.site, `the glob in this partial is not expanded. ${advice}`));
}

/** The first glob that a compiler would meet in a file, or in those that it loads by relative URLs. */
function firstGlob(
  file: string,
  language: StyleLanguage,
  seen = new Set<string>(),
  text?: string,
  inPartials = false,
): Place | undefined {
  if (seen.has(file)) return undefined;
  seen.add(file);
  const disk = createDisk();
  const source = text ?? disk.read(file) ?? "";
  for (const site of scanStylesheet(source, language).flatMap(({ targets }) => targets)) {
    const { specifier, isGlob, rule } = site;
    // Sass and Less pass an import of CSS on.
    if (isGlob && specifier.includes("*") && !inPartials && (language === "css" || !specifier.endsWith(".css")))
      return { source, file, site };
    if (isGlob || language === "css") continue;
    const path = resolve(dirname(file), specifier);
    const files =
      language === "less"
        ? [`${path}.less`, path].filter((it) => disk.kindOf(it) === "file")
        : findSassFiles(path, rule.keyword === "import", disk);
    const found = files[0] && firstGlob(files[0], (languageOf(files[0]) ?? language) as StyleLanguage, seen);
    if (found) return found;
  }
  return undefined;
}
