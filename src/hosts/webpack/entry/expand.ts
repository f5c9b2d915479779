/* A config's `entry` with its globs expanded: for the plugin, and for the command `list`. */

import type { WebpackOptionsNormalized } from "webpack";
import { writesNear } from "../../../model/output";
import type { Task } from "../../../model/task";
import { getChunkTemplates } from "../compiler/output/config";
import { createEntries } from "./descriptors";
import { isGlobbed, matchEntries, type Entries, type EntryContext, type GlobbedKey } from "./match";
import { guessOutput, withoutFiles } from "./own-output";

export interface ExpandedEntries {
  entries: Entries;
  keys: GlobbedKey[];
  /** The real paths of the matches that were left out, as what the entries are about to write. */
  guessed: Set<string>;
}

export function* expandEntries(
  written: Entries,
  config: WebpackOptionsNormalized,
  context: EntryContext,
): Task<ExpandedEntries> {
  const found = yield* matchEntries(written, context);
  const [own] = context.host.outputs!();
  const folders = found.flatMap(({ requests }) =>
    requests.filter(isGlobbed).flatMap(({ glob }) => glob.nearOutput?.folders ?? []),
  );
  // Once the build has run, the pipeline goes by what it wrote.
  const getTemplates = (key: string): string[] =>
    getChunkTemplates(config, [written[key]]).filter((it) => typeof it === "string");
  const guessed =
    !own.written && writesNear(own, folders) ? guessOutput(found, getTemplates, own.folder) : new Set<string>();
  const keys = withoutFiles(found, guessed);
  return { entries: createEntries(written, keys), keys, guessed };
}
