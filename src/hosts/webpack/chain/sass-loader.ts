import type { LoaderContext } from "webpack";
import type { Expander } from "../../../model/source-file";
import type { Sass } from "../../sass/api";
import { withGlobs, withTicket } from "../../sass/intercept";
import { loadSass } from "../../sass/load";
import { changeOptions, isOlderThan, optionsOf, packageOf, settled, type ChainedLoader } from "./index";
import type { SassLoaderOptions } from "./next-tool";

/**
 * Makes the sass-loader at `index` expand the globs in partials, and says whether it can. How and when Sass runs stays
 * its decision.
 */
export async function reachSassPartials(
  loader: LoaderContext<object>,
  index: number,
  expander: Expander,
): Promise<boolean> {
  const sass = await sassOf(loader.loaders[index]);
  // If there is no Sass, sass-loader says so.
  if (!sass) return true;
  // Angular's stand-in for Sass sends each compile to a worker, which can be given no importer that supplies text.
  if (/\bworker\b/.test(sass.info)) return false;
  changeOptions<SassLoaderOptions>(loader, index, (own) => ({
    ...own,
    implementation: withGlobs(sass),
    sassOptions: (context: object) => withTicket(settled(own.sassOptions, context), () => expander),
  }));
  return true;
}

/** The Sass that a sass-loader would choose. */
async function sassOf(sassLoader: ChainedLoader): Promise<Sass | undefined> {
  const { implementation } = optionsOf<SassLoaderOptions>(sassLoader);
  if (typeof implementation === "object") return implementation;
  // The copy in Next.js has no version, and takes `sass`.
  const prefersEmbedded = packageOf(sassLoader)?.version && !isOlderThan(sassLoader, 15);
  const defaults = prefersEmbedded ? ["sass-embedded", "sass", "node-sass"] : ["sass", "node-sass", "sass-embedded"];
  return loadSass(implementation ? [implementation] : defaults, sassLoader.path);
}
