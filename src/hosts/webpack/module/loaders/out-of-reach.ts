/* Where we know that a glob will not be expanded, or that our place in the chain does harm, we say so. */

import { globError } from "../../../../model/errors";
import type { Host } from "../../../../model/host";
import { isScript, withoutBom, type StyleLanguage } from "../../../../model/language";
import { formatMessage } from "../../../../model/location";
import { getForeignAttributes } from "../../../../model/options/attributes";
import type { GlobSite } from "../../../../model/sites";
import type { SourceFile } from "../../../../model/source-file";
import { mayHoldGlob, scanSyntaxTree } from "../../../../pipeline/scan";
import { findFirstGlob, type Stylesheet } from "../../../../shared/nested-globs";
import { getRootCompiler, isRspack, type Loader } from "../../bundler";
import {
  getLaterLoaders,
  getLoaderOptions,
  getLoaderPackage,
  indexOfLoader,
  isOurLoader,
  type ChainedLoader,
} from "../../chain";
import type { LessLoaderOptions, SassLoaderOptions } from "../../chain/next-tool";

const COMPILERS = { scss: "sass-loader", sass: "sass-loader", less: "less-loader", css: "css-loader" } as const;

/** Throws if the stylesheet's compiler runs before us, and is bound to fail on a glob. */
export function checkPlaceInChain(loader: Loader, language: StyleLanguage): void {
  const earlier: ChainedLoader[] = loader.loaders.slice(loader.loaderIndex + 1);
  const name = COMPILERS[language];
  const index = indexOfLoader(earlier, name);
  if (index < 0) return;
  // An importer, a plugin or another glob loader may expand the globs before the compiler sees them.
  const { sassOptions, lessOptions } = getLoaderOptions<SassLoaderOptions & LessLoaderOptions>(earlier[index]);
  const settings = sassOptions ?? lessOptions ?? {};
  const hasHelp = typeof settings === "function" || ["importer", "importers", "plugins"].some((it) => it in settings);
  const beforeCompiler = earlier.slice(index + 1);
  const hasOtherLoader = beforeCompiler.some(({ path }) => /glob|postcss/.test(getLoaderPackage(path)?.name ?? ""));
  if (hasHelp || hasOtherLoader) return;

  const place = findFirstGlob({ file: loader.resourcePath, language });
  if (!place) return;
  for (const file of new Set([loader.resourcePath, place.file])) loader.addDependency(file);
  throw globError(formatMessage(place, place.site, explainOrder(name)));
}

/** Throws if an earlier loader has dropped the attributes that set a glob's shape, as swc-loader does. */
export function checkAttributesKept(loader: Loader, input: SourceFile, host: Host): void {
  const { file, language } = input;
  const earlier = loader.loaders.slice(loader.loaderIndex + 1).find((it) => !isOurLoader(it));
  if (!earlier || !isScript(language) || !mayHoldGlob(input.source, language)) return;
  const source = withoutBom(host.disk.read(file) ?? "");
  const mayHaveAttributes = (text: string): boolean => /\b(?:with|assert)["']?\s*[:{]/.test(text);
  if (source === input.source || !mayHaveAttributes(source)) return;
  const written = scanSyntaxTree(source, language)?.sites ?? [];
  const given = scanSyntaxTree(input.source, language)?.sites ?? [];
  if (given.some(hasSettings)) return;
  const lost = written.find((site) => hasSettings(site) && given.some((it) => it.specifier === site.specifier));
  if (!lost) return;
  const name = getLoaderPackage(earlier.path)?.name ?? earlier.path;
  throw globError(formatMessage({ file, source }, lost, `its attributes were dropped. ${explainOrder(name)}`));
}

/** Whether any of a site's attributes is one of ours, or has an empty value. */
function hasSettings(site: GlobSite): boolean {
  return Object.keys(site.attributes).length > getForeignAttributes(site).length;
}

function explainOrder(name: string): string {
  return `glob-import-loader must run before ${name}. Put it after ${name} in "use", or give its rule enforce: "pre".`;
}

/** From 5.109, webpack reads these types itself, unless the file has a loader. Then it takes the file for a script. */
export function checkOwnType(loader: Loader): void {
  const extension = /\.(css|html|wasm)$/i.exec(loader.resourcePath)?.[1].toLowerCase();
  const compiler = extension && getRootCompiler(loader);
  if (!compiler || isRspack(compiler)) return;
  const isScriptForOurSake = loader._module!.type === "javascript/auto" && loader.loaders.every(isOurLoader);
  const minorVersion = Number(compiler.webpack?.version.split(".")[1] ?? 0);
  if (!isScriptForOurSake || minorVersion < 109) return;
  const experiment = extension === "wasm" ? "asyncWebAssembly" : extension;
  throw globError(
    `${loader.resourcePath}: webpack reads this file as a script, because it goes through glob-import-loader. Leave ` +
      `.${extension} files out of this loader's rule, or add experiments: { ${experiment}: true } to the config.`,
  );
}

/** Warns of a glob in the partials of a stylesheet whose compiler we cannot reach. */
export function warnOfPartials(stylesheet: Stylesheet, advice: string, host: Host): void {
  const place = findFirstGlob({ ...stylesheet, skipsOwnGlobs: true });
  if (place) host.warn(formatMessage(place, place.site, `the glob in this partial is not expanded. ${advice}`));
}

/** css-loader gives the files that a stylesheet imports to only as many loaders as `importLoaders` says. */
export function explainCssImports(loader: Loader): string | undefined {
  const later = getLaterLoaders(loader);
  const index = indexOfLoader(later, "css-loader");
  // With postcss-loader, this package's PostCSS plugin may expand the imported files.
  if (index < 0 || indexOfLoader(later, "postcss-loader") >= 0) return undefined;
  const needed = loader.loaderIndex - index;
  const { importLoaders = 0 } = getLoaderOptions<{ importLoaders: number }>(later[index]);
  return Number(importLoaders) >= needed ? undefined : `Give css-loader the option importLoaders: ${needed}.`;
}
