/* The entries as they are before any build, for the other plugins that read or change the config's `entry`. */

import { resolve } from "node:path";
import type { Compiler } from "webpack";
import { isGlobError, Problem } from "../../../model/errors";
import type { GlobEntryOptions } from "../../../model/options/entry";
import { runAtOnce } from "../../../model/task";
import { createStandaloneHost, getDefaultResolveSettings } from "../../../shared/create-host";
import { createDisk } from "../../../shared/disk";
import type { ResolveSettings } from "../../../shared/resolve/settings";
import { getUncachedFileSystem } from "../file-system";
import { readOutputConfig } from "../compiler/output/config";
import { expandEntries, type ExpandedEntries } from "./expand";
import { mayHoldGlob, type Entries } from "./match";

export interface ShownEntries {
  /** `current` with the globs back in the place of the entries that they made. */
  toWritten(current: Entries): Entries;
  /** Keeps what other plugins have made of the entries that they were shown. */
  withLaterChanges(fresh: Entries, current: Entries): Entries;
}

/** Nothing if it fails, which the build will report. The bundler may not have applied its defaults yet. */
export function previewEntries(
  written: Entries,
  compiler: Compiler,
  options: GlobEntryOptions,
): ExpandedEntries | undefined {
  if (!mayHoldGlob(written)) return { entries: written, keys: [], guessed: new Set() };
  const { context, options: given } = compiler;
  const { path = resolve("dist"), filename = "[name].js" } = given.output;
  const config = { ...given, output: { ...given.output, path, filename } };
  const outputs = [readOutputConfig(config, written)];
  const host = createStandaloneHost({
    options,
    configuration: [getDefaultResolveSettings(context), given.resolve as ResolveSettings],
    disk: createDisk(getUncachedFileSystem(compiler.inputFileSystem)),
    outputs: () => outputs,
    depend: () => undefined,
    warn: () => undefined,
  });
  try {
    return runAtOnce(expandEntries(written, config, { context, options, host }), () => new Problem("Not known yet."));
  } catch (error) {
    if (isGlobError(error) || error instanceof Problem) return undefined;
    throw error;
  }
}

/** Puts the entries that the globs now give into the config. */
export function showEntries(compiler: Compiler, options: GlobEntryOptions): ShownEntries | undefined {
  const { entry } = compiler.options;
  if (typeof entry === "function") return undefined;
  const written = { ...entry };
  const { keys = [], entries = {} } = previewEntries(written, compiler, options) ?? {};
  if (keys.length === 0) return undefined;
  for (const key of Object.keys(entry)) delete entry[key];
  for (const [key, it] of Object.entries(entries)) entry[key] = { ...it, import: it.import?.slice() };

  const globbed = new Set(keys.map(({ key }) => key));
  const isMade = (key: string): boolean =>
    Object.hasOwn(entries, key) && (globbed.has(key) || !Object.hasOwn(written, key));
  return {
    toWritten(current) {
      const kept = Object.entries(written).filter(([key]) => globbed.has(key) || Object.hasOwn(current, key));
      return Object.fromEntries([...kept, ...Object.entries(current).filter(([key]) => !isMade(key))]);
    },
    withLaterChanges: (fresh, current) =>
      Object.fromEntries(
        Object.entries(fresh).flatMap(([key, descriptor]) => {
          const isAsShown = isMade(key) && entries[key].import?.join("\0") === descriptor.import?.join("\0");
          return !isAsShown ? [[key, descriptor]] : Object.hasOwn(current, key) ? [[key, current[key]]] : [];
        }),
      ),
  };
}
