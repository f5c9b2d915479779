/* Where we know that a glob will not be expanded, we say so. */

import type { LoaderContext } from "webpack";
import { globError } from "../../../../model/errors";
import type { Host } from "../../../../model/host";
import { isSass, type StyleLanguage } from "../../../../model/language";
import { formatMessage } from "../../../../model/location";
import type { SourceFile } from "../../../../model/source-file";
import { findFirstGlob } from "../../../../shared/nested-globs";
import { getLoaderOptions, getLoaderPackage, indexOfLoader, type ChainedLoader } from "./index";
import type { LessLoaderOptions, SassLoaderOptions } from "./next-tool";

/** Throws if the stylesheet's compiler runs before us, and is bound to fail on a glob. */
export function checkPlaceInChain(loader: LoaderContext<object>, language: StyleLanguage): void {
  const earlier: ChainedLoader[] = loader.loaders.slice(loader.loaderIndex + 1);
  const name = isSass(language) ? "sass-loader" : language === "less" ? "less-loader" : "css-loader";
  const index = indexOfLoader(earlier, name);
  if (index < 0) return;
  // An importer, a plugin or another glob loader may expand the globs before the compiler sees them.
  const { sassOptions, lessOptions } = getLoaderOptions<SassLoaderOptions & LessLoaderOptions>(earlier[index]);
  const settings = sassOptions ?? lessOptions ?? {};
  const hasHelp = typeof settings === "function" || ["importer", "importers", "plugins"].some((it) => it in settings);
  if (hasHelp || earlier.slice(index + 1).some((it) => /glob|postcss/.test(getLoaderPackage(it)?.name ?? ""))) return;

  const place = findFirstGlob({ file: loader.resourcePath, language });
  if (!place) return;
  for (const file of new Set([loader.resourcePath, place.file])) loader.addDependency(file);
  const message = `glob-import-loader must run before ${name}. Put it after ${name} in "use", or give its rule enforce: "pre".`;
  throw globError(formatMessage(place, place.site, message));
}

/** Warns of a glob in the partials of a stylesheet whose compiler we cannot reach. */
export function warnOfPartials(
  source: string,
  file: string,
  language: StyleLanguage,
  advice: string,
  host: Host,
): void {
  const place = findFirstGlob({ file, language, source, skipsOwnGlobs: true });
  if (place) host.warn(formatMessage(place, place.site, `the glob in this partial is not expanded. ${advice}`));
}

/** css-loader gives the files that a stylesheet imports to only as many loaders as `importLoaders` says. */
export function warnOfCssImports(loader: LoaderContext<object>, { source, file }: SourceFile, host: Host): void {
  const later = loader.loaders.slice(0, loader.loaderIndex);
  const index = indexOfLoader(later, "css-loader");
  // With postcss-loader, this package's PostCSS plugin may expand the imported files.
  if (index < 0 || indexOfLoader(later, "postcss-loader") >= 0) return;
  const needed = loader.loaderIndex - index;
  if (Number(getLoaderOptions<{ importLoaders: number }>(later[index]).importLoaders ?? 0) >= needed) return;
  warnOfPartials(source, file, "css", `Give css-loader the option importLoaders: ${needed}.`, host);
}
