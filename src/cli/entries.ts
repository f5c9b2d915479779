/* The command `list` with no file: the globs in a config's `entry`. */

import type { Configuration } from "webpack";
import { expandEntries } from "../hosts/webpack/entry/expand";
import { isGlobbed } from "../hosts/webpack/entry/match";
import { readClosedFolders } from "../hosts/webpack/closed-folders";
import { loadWebpack, withDefaults } from "../hosts/webpack/rules";
import { toShortPath } from "../model/files/paths";
import { toPublicEntry, type Skip } from "../model/glob";
import type { Entry } from "../model/options";
import type { GlobEntryOptions } from "../model/options/entry";
import { run } from "../model/task";
import { listSkipped, printFindings } from "./list";
import { warn } from "./print";
import type { Project } from "./project";
import { UsageError } from "./usage-error";

export interface EntryListing {
  /** The key in `entry`. */
  entry: string;
  pattern: string;
  bases: string[];
  matches: (Entry & { name: string })[];
  skipped: Skip[];
}

export async function listEntries({ configFile, configurations }: Project): Promise<EntryListing[]> {
  const listings: EntryListing[] = [];
  if (!configurations.some(findOptions))
    throw new UsageError(
      "list takes one file, unless the config has a GlobEntryPlugin. See glob-import-loader --help.",
    );
  for (const configuration of configurations) {
    const options = findOptions(configuration);
    if (!options) continue;
    const config = withDefaults(configuration, loadWebpack(configFile!));
    const written = typeof config.entry === "function" ? await config.entry() : config.entry;
    const closedFolders = readClosedFolders(config);
    const setup = { context: config.context!, options, resolve: [config.resolve], closedFolders, explain: true };
    const { keys, errors, warnings } = await run(expandEntries(written, setup));
    warnings.forEach(warn);
    if (errors.length > 0) throw errors[0];
    for (const { key, requests } of keys) {
      for (const { glob, named } of requests.filter(isGlobbed)) {
        const matches = named.map(({ member, name }) => ({ ...toPublicEntry(member), name }));
        const skipped = listSkipped(glob.skipped, matches);
        listings.push({ entry: key, pattern: glob.site.specifier, bases: glob.folders, matches, skipped });
      }
    }
  }
  return listings;
}

/** The config may have loaded another copy of this package. */
export function findOptions({ plugins = [] }: Configuration): GlobEntryOptions | undefined {
  const plugin = plugins.find((it) => it && it.constructor?.name === "GlobEntryPlugin");
  return (plugin as { options: GlobEntryOptions } | undefined)?.options;
}

export function printEntryListings(listings: EntryListing[]): string {
  const blocks = listings.map(({ entry, pattern, bases, matches, skipped }) => {
    const lines = matches.map(({ file, name }) => `${toShortPath(file)} as ${name}`);
    return printFindings(`entry "${entry}": "${pattern}"`, bases, lines, skipped);
  });
  return blocks.join("\n\n") || "The config's entry holds no glob.";
}
