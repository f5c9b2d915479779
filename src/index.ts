import { expand, webpack } from "./bundle";
import type * as api from "./hosts/expand";
import type * as host from "./hosts/webpack/loader";
import type * as types from "./model/options";

const loader: typeof host.loader & {
  pitch: typeof host.pitch;
  /** Takes bytes, so that a file without globs, of whatever type or encoding, goes on exactly as it came. */
  raw: boolean;
  /** Expands the globs of one source, with no bundler. */
  expand: typeof api.expand;
} = Object.assign(webpack.loader, { pitch: webpack.pitch, raw: true, expand });

declare namespace loader {
  export type Options = types.Options;
  export type Entry = types.Entry;
  export type Banner = types.Banner;
  export type BannerPath = types.BannerPath;
  export type ExpandOptions = api.ExpandOptions;
  export type ExpandResult = api.ExpandResult;
}

export = loader;
