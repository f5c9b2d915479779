import type { ExpandContext } from "../../../../model/source-file";
import type { Sass } from "../../../sass/api";
import { markOptions, wrapSass } from "../../../sass/intercept";
import { loadSass } from "../../../sass/load";
import type { Loader } from "../../bundler";
import {
  callIfFunction,
  changeOptions,
  getLoaderOptions,
  getLoaderPackage,
  isOlderThan,
  type ChainedLoader,
} from "../../chain";
import type { SassLoaderOptions } from "../../chain/next-tool";

/**
 * Makes the sass-loader at `index` expand the globs in partials, or else gives advice. sass-loader still decides
 * how and when Sass runs.
 */
export async function reachSassPartials(loader: Loader, index: number, context: ExpandContext): Promise<string | void> {
  const sass = await getSassImplementation(loader.loaders[index]);
  // If there is no Sass, sass-loader says so.
  if (!sass) return;
  // Angular's stand-in for Sass sends each compile to a worker, which can be given no importer that supplies text.
  if (/\bworker\b/.test(sass.info))
    return "Sass runs in a worker here, out of this loader's reach. Move the glob to the stylesheet that webpack loads.";
  changeOptions<SassLoaderOptions>(loader, index, (own) => ({
    ...own,
    implementation: wrapSass(sass),
    sassOptions: (given: object) => markOptions(callIfFunction(own.sassOptions, given), () => context),
  }));
}

/** The Sass that a sass-loader would choose. */
async function getSassImplementation(sassLoader: ChainedLoader): Promise<Sass | undefined> {
  const { implementation } = getLoaderOptions<SassLoaderOptions>(sassLoader);
  if (typeof implementation === "object") return implementation;
  // The copy in Next.js has no version, and takes `sass`.
  const prefersEmbedded = getLoaderPackage(sassLoader.path)?.version && !isOlderThan(sassLoader, 15);
  const defaults = prefersEmbedded ? ["sass-embedded", "sass", "node-sass"] : ["sass", "node-sass", "sass-embedded"];
  return loadSass(implementation ? [implementation] : defaults, sassLoader.path);
}
