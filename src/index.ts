import type { LoaderContext } from "webpack";
import { standalone, webpackHost } from "./hosts/parts";
import type * as api from "./hosts/standalone";
import { readOptions } from "./hosts/webpack/read-options";
import type { SourceMap } from "./model/job";
import { isSass, languageOf } from "./model/language";
import type * as types from "./model/options";
import { mayHoldGlob } from "./pipeline/scan/quick";

type Callback = (error: Error | null, content?: string | Buffer, map?: SourceMap | string, meta?: unknown) => void;

function loader(this: LoaderContext<object>, content: Buffer | string, map?: SourceMap | string, meta?: unknown): void {
  const options = readOptions(this);
  const language = languageOf(this.resourcePath, this.resourceQuery);
  const source = language ? content.toString().replace(/^\uFEFF/, "") : "";
  // A Sass file without a rule of its own may still load partials, through `additionalData`.
  if (!language || !(isSass(language) || mayHoldGlob(source, language, options.directories))) {
    return (this.callback as Callback)(null, content, map, meta);
  }

  const done = this.async() as Callback;
  webpackHost()
    .runLoader(this, { source, file: this.resourcePath, language, map }, options)
    .then((result) => (result ? done(null, result.code, result.map) : done(null, content, map, meta)), done);
}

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
