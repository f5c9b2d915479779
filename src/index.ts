import { expand, globEntries, GlobEntryPlugin, webpack } from "./bundle";
import type * as entry from "./hosts/webpack/entry";
import type * as api from "./hosts/expand";
import type * as host from "./hosts/webpack";
import type * as types from "./model/options";
import type * as entryTypes from "./model/options/entry";

const loader: typeof host.loader & {
  pitch: typeof host.pitch;
  /** Takes bytes, so that a file without globs, of whatever type or encoding, goes on exactly as it came. */
  raw: boolean;
  /** Expands the globs of one source, with no bundler. */
  expand: typeof api.expand;
  /** Lets a request in the config's `entry` be a glob. */
  GlobEntryPlugin: typeof entry.GlobEntryPlugin;
  /** Gives the entries of such globs at once, as a plain object. */
  globEntries: typeof entry.globEntries;
} = Object.assign(webpack.loader, { pitch: webpack.pitch, raw: true, expand, GlobEntryPlugin, globEntries });

declare namespace loader {
  export type Options = types.Options;
  export type Entry = types.Entry;
  export type Banner = types.Banner;
  export type BannerPath = types.BannerPath;
  export type GlobEntryPlugin = entry.GlobEntryPlugin;
  export type GlobEntryOptions = entryTypes.GlobEntryOptions;
  export type GlobEntriesOptions = entry.GlobEntriesOptions;
  export type ExpandOptions = api.ExpandOptions;
  export type ExpandResult = api.ExpandResult;
}

export = loader;
