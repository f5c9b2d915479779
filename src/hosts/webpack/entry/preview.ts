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
  for (const [key, it] of Object.entries(shown.entries)) entry[key] = { ...it, import: it.import?.slice() };
  const globbed = new Set(shown.keys.map(({ key }) => key));

  /** The requests that other plugins have put before and after those that an entry was shown with. */
  function findAdded(name: string, current: Entries): string[][] {
    const [given, now] = [new Set(shown!.entries[name].import), current[name]?.import ?? []];
    const first = now.findIndex((it) => given.has(it));
    const start = Math.max(first, 0);
    return [now.slice(0, start), now.slice(start).filter((it) => !given.has(it))];
  }

  return {
    toWritten(current) {
      const kept = Object.entries(written).filter(([key]) => globbed.has(key) || Object.hasOwn(current, key));
      return Object.fromEntries([...kept, ...Object.entries(current).filter(([name]) => !shown.keyOf.has(name))]);
    },
    withLaterChanges(fresh, current) {
      // An entry that is new gets what every entry that was shown has got.
      const [first = [[], []], ...others] = Object.keys(shown.entries).map((name) => findAdded(name, current));
      const common = first.map((added, side) =>
        added.filter((it) => others.every((other) => other[side].includes(it))),
      );
      const merged = Object.entries(fresh.entries).flatMap(([name, descriptor]) => {
        const wasShown = shown.keyOf.has(name);
        if (!fresh.keyOf.has(name)) return [[name, descriptor]];
        if (wasShown && !Object.hasOwn(current, name)) return [];
        if (wasShown && shown.entries[name].import!.join("\0") === descriptor.import!.join("\0"))
          return [[name, current[name]]];
        const [before, after] = wasShown ? findAdded(name, current) : common;
        return [
          [name, { ...(wasShown ? current[name] : descriptor), import: [...before, ...descriptor.import!, ...after] }],
        ];
      });
      return Object.fromEntries(merged);
    },
  };
}
