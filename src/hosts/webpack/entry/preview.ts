/* The entries as they are before any build, for the other plugins that read or change the config's `entry`. */

import type { Compiler } from "webpack";
import { Problem } from "../../../model/errors";
import type { GlobEntryOptions } from "../../../model/options/entry";
import { runAtOnce } from "../../../model/task";
import { getDefaultResolveSettings } from "../../../shared/create-host";
import { createDisk } from "../../../shared/disk";
import { readClosedFolders } from "../closed-folders";
import { getUncachedFileSystem } from "../file-system";
import { expandEntries, type EntrySetup, type ExpandedEntries } from "./expand";
import { withLaterChanges } from "./later-changes";
import { mayHoldGlob, type Entries } from "./match";

export interface ShownEntries {
  /** `current` with the globs back in the place of the entries that they made. */
  toWritten(current: Entries): Entries;
  /** Keeps what other plugins have made of the entries that they were shown. */
  withLaterChanges(fresh: ExpandedEntries, current: Entries): Entries;
}

/** For when there is no build to wait in, and the bundler has not applied its defaults. */
export function expandAtOnce(written: Entries, { resolve, ...setup }: EntrySetup): ExpandedEntries {
  const task = expandEntries(written, { ...setup, resolve: [getDefaultResolveSettings(setup.context), ...resolve] });
  return runAtOnce(task, () => new Problem('a plugin in "resolve" answers later, and the entries are needed at once.'));
}

/** Nothing if `written` holds no glob. Errors and warnings are left to the build. */
export function previewEntries(
  written: Entries,
  compiler: Compiler,
  options: GlobEntryOptions,
): ExpandedEntries | undefined {
  if (!mayHoldGlob(written)) return undefined;
  const { context, options: given } = compiler;
  const closedFolders = readClosedFolders(given);
  const disk = createDisk(getUncachedFileSystem(compiler.inputFileSystem));
  const preview = expandAtOnce(written, { context, options, resolve: [given.resolve], disk, closedFolders });
  return preview.keys.length > 0 ? preview : undefined;
}

/** Puts the entries that the globs now give into the config. */
export function showEntries(compiler: Compiler, options: GlobEntryOptions): ShownEntries | undefined {
  const { entry } = compiler.options;
  if (typeof entry === "function") return undefined;
  const written = { ...entry };
  const shown = previewEntries(written, compiler, options);
  if (!shown) return undefined;
  for (const key of Object.keys(entry)) delete entry[key];
  for (const [name, descriptor] of Object.entries(shown.entries)) {
    // A plugin may change these in place.
    entry[name] = { ...descriptor, import: descriptor.import?.slice() };
  }

  const globbedKeys = new Set(shown.keys.map(({ key }) => key));
  return {
    toWritten(current) {
      const ofUser = Object.entries(written).filter(([key]) => globbedKeys.has(key) || Object.hasOwn(current, key));
      const notFromGlobs = Object.entries(current).filter(([name]) => !shown.keyOf.has(name));
      return Object.fromEntries([...ofUser, ...notFromGlobs]);
    },
    withLaterChanges: (fresh, current) => withLaterChanges(shown, current, fresh),
  };
}
