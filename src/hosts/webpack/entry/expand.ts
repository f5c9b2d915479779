/* A config's `entry` with its globs expanded: for the plugin, for `globEntries()` and for the command `list`. */

import type { Host, Reader } from "../../../model/host";
import { memo } from "../../../model/memo";
import type { Task } from "../../../model/task";
import type { Output } from "../../../shared/output";
import type { ResolveSettings } from "../../../shared/resolve/settings";
import { configureFile } from "../rules";
import { createEntries, type MadeEntries } from "./descriptors";
import { isGlobbed, listNamed, matchEntries, type Entries, type GlobbedKey, type GlobbedRequest } from "./match";
import type { EntryContext } from "./names";

export interface EntrySetup extends Partial<Reader>, Omit<EntryContext, "host"> {
  resolve: unknown[];
  /** It learns the names of the entries that are made. */
  output?: Output;
  runSearch?: Host["runSearch"];
}

export interface ExpandedEntries extends MadeEntries {
  keys: GlobbedKey[];
  warnings: string[];
}

export function createEntryHost({ context, options, resolve, ...parts }: EntrySetup): Host {
  const shared = Object.fromEntries(Object.entries(options).filter(([name]) => name !== "name"));
  return configureFile(context, { resolve: resolve as ResolveSettings[] }, shared, parts).host;
}

export function* expandEntries(written: Entries, setup: EntrySetup): Task<ExpandedEntries> {
  const { output } = setup;
  const warnings = new Set<string>();
  const host = { ...createEntryHost(setup), warn: (message: string) => void warnings.add(message) };
  let keys = yield* matchEntries(written, { ...setup, host });
  if (output) {
    const expect = ({ config } = output.own): unknown =>
      (output.own.config = { ...config, entries: { ...config.entries, ...listFiles(keys) } });
    expect();
    // Only with the entry `btn` known can `btn.min.js` be guessed to be its output.
    if (keys.flatMap(({ requests }) => requests.filter(isGlobbed)).some((it) => holdsOutput(it, output))) {
      warnings.clear();
      keys = yield* matchEntries(written, { ...setup, host });
      expect();
    }
  }
  return { ...createEntries(written, keys, host.warn), keys, warnings: [...warnings] };
}

function holdsOutput({ glob: { scope }, named }: GlobbedRequest, output: Output): boolean {
  const judge = scope && output.isNear(scope.folders) && output.judge(scope);
  return named.some(({ member }) => judge && judge(member.match.realPath));
}

function listFiles(keys: GlobbedKey[]): Record<string, string[]> {
  const files = new Map<string, string[]>();
  for (const { name, member } of keys.flatMap(listNamed)) memo(files, name, () => []).push(member.match.realPath);
  return Object.fromEntries(files);
}
