import type { LoaderContext } from "webpack";
import { standalone, webpackHost } from "./hosts/parts";
import { checkBundler, getRootCompiler, isTurbopack } from "./hosts/webpack/bundler";
import { prepareForTsLoader } from "./hosts/webpack/chain/ts-loader";
import { noteModule } from "./hosts/webpack/output";
import { outOfReach } from "./hosts/webpack/parts";
import { readOptions } from "./hosts/webpack/read-options";
import { getLanguage, hasPartials, isScript, withoutBom } from "./model/language";
import type { SourceMap } from "./model/source-file";
import { mayHoldGlob } from "./pipeline/scan/quick";
import type * as api from "./hosts/expand";
import type * as types from "./model/options";

type Callback = (error: Error | null, content?: string | Buffer, map?: SourceMap | string, meta?: unknown) => void;

function loader(this: LoaderContext<object>, content: Buffer | string, map?: SourceMap | string, meta?: unknown): void {
  const options = readOptions(this);
  prepareForTsLoader(this, options);
  const language = getLanguage(this.resourcePath, this.resourceQuery);
  const source = language ? withoutBom(content.toString()) : "";
  // Turbopack in Next.js 14 cannot take a Buffer back.
  const unchanged = language && isTurbopack(this) ? content.toString() : content;
  // A Sass or Less file goes on even with no glob, since its partials may hold one. With `types` any file does, since
  // the project's last glob may just have been removed.
  if (!language || !(hasPartials(language) || options.types || mayHoldGlob(source, language, options.directories))) {
    return (this.callback as Callback)(null, unchanged, map, meta);
  }

  const done = this.async() as Callback;
  webpackHost()
    .runLoader(this, { source, file: this.resourcePath, language, map }, options)
    .then((result) => (result ? done(null, result.code, result.map) : done(null, unchanged, map, meta)), done);
}

/** Runs before the file is read, and before any loader of the chain. */
loader.pitch = function (this: LoaderContext<object>): void {
  checkBundler(this);
  const compiler = getRootCompiler(this);
  if (compiler) noteModule(compiler, this.resource);
  const language = this.loaderIndex < this.loaders.length - 1 && getLanguage(this.resourcePath, this.resourceQuery);
  if (language && !isScript(language)) outOfReach().checkPlaceInChain(this, language);
};

/** Takes bytes, so that a file without globs, of whatever type or encoding, goes on exactly as it came. */
loader.raw = true;

/** Expands the globs of one source, with no bundler. */
loader.expand = (source: string, options: api.ExpandOptions): Promise<api.ExpandResult> =>
  standalone().expand(source, options);

// eslint-disable-next-line @typescript-eslint/no-namespace -- the only way to export types beside `export =`
declare namespace loader {
  export type Options = types.Options;
  export type Entry = types.Entry;
  export type Banner = types.Banner;
  export type BannerPath = types.BannerPath;
  export type ExpandOptions = api.ExpandOptions;
  export type ExpandResult = api.ExpandResult;
}

export = loader;
