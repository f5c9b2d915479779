/* A config's `entry` with its globs expanded: for the plugin, for `globEntries()` and for the command `list`. */

import type { Host } from "../../../model/host";
import type { Task } from "../../../model/task";
import type { ResolveSettings } from "../../../shared/resolve/settings";
import { configureFile } from "../rules";
import { createEntries, type MadeEntries } from "./descriptors";
import { matchEntries, type Entries, type GlobbedKey } from "./match";
import type { EntryContext } from "./names";

export interface EntrySetup
  extends Partial<Pick<Host, "disk" | "depend" | "closedFolders" | "runSearch">>, Omit<EntryContext, "host"> {
  resolve: unknown[];
}

export interface ExpandedEntries extends MadeEntries {
  keys: GlobbedKey[];
  warnings: string[];
}

export function createEntryHost({ context, options, resolve, ...parts }: EntrySetup): Host {
  const loaderOptions = Object.fromEntries(Object.entries(options).filter(([name]) => name !== "name"));
  return configureFile(context, { resolve: resolve as ResolveSettings[] }, loaderOptions, parts).host;
}

export function* expandEntries(written: Entries, setup: EntrySetup): Task<ExpandedEntries> {
  const warnings = new Set<string>();
  const host: Host = { ...createEntryHost(setup), warn: (message) => warnings.add(message) };
  const keys = yield* matchEntries(written, { ...setup, host });
  return { ...createEntries(written, keys, host.warn), keys, warnings: [...warnings] };
}
