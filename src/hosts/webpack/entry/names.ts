/* The name of the entry that each match goes to. */

import { dirname, relative } from "node:path";
import { callUserFunction, globError, Problem } from "../../../model/errors";
import { findRealPlace, isWithin, toSlashes } from "../../../model/files/paths";
import { toPublicEntry, type Glob, type GlobMember } from "../../../model/glob";
import type { Host } from "../../../model/host";
import type { GlobEntryOptions } from "../../../model/options/entry";
import { fillPlaceholders, holdsPlaceholder } from "../../../pipeline/emit";

export interface EntryContext {
  context: string;
  options: GlobEntryOptions;
  host: Host;
  explain?: boolean;
}

/** A match, with the name of the entry that it goes to. */
export interface NamedMember {
  member: GlobMember;
  name: string;
  /** The same for two requests of one module: its loaders, real path and query. */
  identity: string;
}

const DIR = /\[dir\]/i;

export function isTemplate(key: string): boolean {
  return DIR.test(key) || holdsPlaceholder(key);
}

export function nameMatches(key: string, { members, specifier, site }: Glob, entries: EntryContext): NamedMember[] {
  const { context, options, host } = entries;
  const location = `entry ${JSON.stringify(key)}: "${site.specifier}": `;
  // `pages/[slug]` may well be meant as a name, if the pattern has such a folder too.
  const strayPlaceholder = isTemplate(key)
    ? undefined
    : key.match(/\[[\w:]+\]/g)?.find((it) => !site.specifier.includes(it));
  if (strayPlaceholder && !options.name)
    host.warn(
      `${location}${strayPlaceholder} is no placeholder, so all matches share one entry of this very name. Use [name], [path], [dir], [folder] or [ext].`,
    );

  /** The key with its placeholders filled in. `[dir]` is the file's folder from `context` with a final `/`, or empty. */
  function fill(member: GlobMember): string {
    const root = isWithin(context, member.file) ? context : findRealPlace(context, host.disk);
    const dir = toSlashes(relative(root, dirname(member.file))).normalize();
    return key
      .split(DIR)
      .map((part) => part && fillPlaceholders(part, member, "an entry's name", ["[dir]"]))
      .join(dir && `${dir}/`);
  }

  try {
    return members.map((member) => {
      const filled = isTemplate(key) ? fill(member) : key;
      const name: unknown =
        callUserFunction("name", () => options.name?.(toPublicEntry(member), filled, key)) ?? filled;
      if (typeof name !== "string")
        throw new Problem(
          `the "name" function returned ${typeof name} for ${member.file}. It must return a string, or undefined.`,
        );
      if (name === "" || name.endsWith("/"))
        throw new Problem(
          `${member.file} gets the name "${name}", which names no file. Add [name] to the key, or narrow the pattern.`,
        );
      return { member, name, identity: specifier.loaders + member.match.realPath + specifier.suffix };
    });
  } catch (error) {
    throw error instanceof Problem ? globError(location + error.message) : error;
  }
}
