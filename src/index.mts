// Node cannot see the properties of a CommonJS function as named exports, so they are listed here.
import loader from "./index.js";

export type { Banner, BannerPath, Entry, Options } from "./model/options/index.js";
export type { ExpandOptions, ExpandResult } from "./hosts/expand/index.js";
export type { GlobEntryOptions } from "./model/options/entry.js";
export type GlobEntriesOptions = loader.GlobEntriesOptions;
export type GlobEntryPlugin = loader.GlobEntryPlugin;
export const GlobEntryPlugin: typeof loader.GlobEntryPlugin = loader.GlobEntryPlugin;
// An inferred type would name the bundle, and so publish the declarations of all that is in it.
export const globEntries: typeof loader.globEntries = loader.globEntries;
export const { expand, pitch, raw } = loader;
export default loader;
