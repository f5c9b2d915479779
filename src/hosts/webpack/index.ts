/* The loader, which webpack, Rspack and Turbopack call for each file. A file with no glob goes on at once. */

import type { LoaderContext } from "webpack";
import { expandModule } from "./module/expand";
import { checkBundler, getRootCompiler, isTurbopack } from "./bundler";
import { isTakenAsText } from "./chain";
import { prepareForTsLoader } from "./module/loaders/ts-loader";
import { checkOwnType, checkPlaceInChain } from "./module/loaders/out-of-reach";
import { readOptions } from "./module/read-options";
import { restartModule } from "./module/search";
import { getState } from "./compiler/state";
import { getLanguage, hasPartials, isScript, withoutBom } from "../../model/language";
import type { SourceMap } from "../../model/source-file";
import { mayHoldGlob } from "../../pipeline/scan";
import { reportFailure } from "./module/worker";

type Callback = (error: Error | null, content?: string | Buffer, map?: SourceMap | string, meta?: unknown) => void;

export function loader(
  this: LoaderContext<object>,
  content: Buffer | string,
  map?: SourceMap | string,
  meta?: unknown,
): void {
  // Not in `pitch`, which also runs where Rspack's cache then answers for this loader.
  const compiler = getRootCompiler(this);
  if (compiler) restartModule(this, getState(compiler));
  const options = readOptions(this);
  prepareForTsLoader(this, options);
  const language = getLanguage(this.resourcePath, this.resourceQuery);
  const source = language ? withoutBom(content.toString()) : "";
  // Turbopack in Next.js 14 cannot take a Buffer back.
  const unchanged = language && isTurbopack(this) ? content.toString() : content;
  // A Sass or Less file goes on even with no glob, since its partials may hold one. With `types` any file does, since
  // the project's last glob may just have been removed.
  const isOurs =
    language && (hasPartials(language) || options.types || mayHoldGlob(source, language, options.directories));
  if (!isOurs || isTakenAsText(this)) return (this.callback as Callback)(null, unchanged, map, meta);

  const done = this.async() as Callback;
  expandModule(this, { source, file: this.resourcePath, language, map }, options)
    .catch((error) => reportFailure(this, error))
    .then((result) => (result ? done(null, result.code, result.map) : done(null, unchanged, map, meta)), done);
}

/** Runs before the file is read, and before any loader of the chain. */
export function pitch(this: LoaderContext<object>): void {
  checkBundler(this);
  checkOwnType(this);
  const compiler = getRootCompiler(this);
  // This taps the compiler, even if a later pitch ends the chain.
  if (compiler) getState(compiler);
  // A chain runs from its end.
  const runsFirst = this.loaderIndex >= this.loaders.length - 1;
  if (runsFirst) return;
  const language = getLanguage(this.resourcePath, this.resourceQuery);
  if (language && !isScript(language)) checkPlaceInChain(this, language);
}
