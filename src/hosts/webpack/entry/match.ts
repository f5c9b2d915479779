/* The globs of a config's `entry`, each with its files. */

import { join } from "node:path";
import type { WebpackOptionsNormalized } from "webpack";
import { callUserFunction, globError, Problem } from "../../../model/errors";
import { toPublicEntry, type Glob, type GlobEntry } from "../../../model/glob";
import type { Host } from "../../../model/host";
import type { GlobEntryOptions } from "../../../model/options/entry";
import { wait, type Task } from "../../../model/task";
import { fillPlaceholders, holdsPlaceholder } from "../../../pipeline/emit";
import { expandSpecifier } from "../../../pipeline/expand";
import { isGlob, parseSpecifier } from "../../../pipeline/syntax";

/** `entry` as webpack normalizes it: a descriptor for each name. */
export type Entries = Exclude<WebpackOptionsNormalized["entry"], () => unknown>;

export interface EntryContext {
  context: string;
  options: GlobEntryOptions;
  host: Host;
  explain?: boolean;
}

/** A key of `entry` that holds a glob. */
export interface GlobbedKey {
  key: string;
  requests: (OrdinaryRequest | GlobbedRequest)[];
}

export interface OrdinaryRequest {
  request: string;
  /** Tells whether a match is the same module. */
  identity?: string;
}

export interface GlobbedRequest {
  glob: Glob;
  /** The key and the pattern, as they start a message. */
  location: string;
  members: Member[];
}

/** A match, with the name of the entry that it goes to. */
export interface Member {
  entry: GlobEntry;
  name: string;
  identity: string;
}

export function mayHoldGlob(entries: Entries): boolean {
  return Object.values(entries).some((descriptor) => descriptor.import?.some(isGlob));
}

export function* matchEntries(entries: Entries, { context, options, host, explain }: EntryContext): Task<GlobbedKey[]> {
  const keys: GlobbedKey[] = [];
  for (const [key, { import: written = [] }] of Object.entries(entries)) {
    const place = `entry ${JSON.stringify(key)}`;
    // A base counts from the folder of this file, which need not exist.
    const input = { file: join(context, "<entry>"), place, isEntry: true, explain };
    const globs: (Glob | undefined)[] = [];
    for (const request of written)
      globs.push(isGlob(request) ? yield* expandSpecifier(request, input, options, host) : undefined);
    if (!globs.some(Boolean)) continue;

    const requests: GlobbedKey["requests"] = [];
    for (const [at, glob] of globs.entries()) {
      const location = `${place}: "${written[at]}": `;
      requests.push(
        glob
          ? { glob, location, members: nameMatches(key, glob, options, location) }
          : yield* resolveOrdinary(written[at], context, host),
      );
    }
    keys.push({ key, requests });
  }
  return keys;
}

function* resolveOrdinary(request: string, context: string, host: Host): Task<OrdinaryRequest> {
  const { loaders, pattern, suffix } = parseSpecifier(request);
  const file = yield* wait(host.resolver("esm").file(context, pattern));
  return { request, identity: file && loaders + host.disk.realPath(file) + suffix };
}

function nameMatches(key: string, { entries, specifier }: Glob, options: GlobEntryOptions, location: string): Member[] {
  const isTemplate = holdsPlaceholder(key);
  try {
    return entries.map((entry) => {
      const filled = isTemplate ? fillPlaceholders(key, entry, "an entry's name") : key;
      const name: unknown = callUserFunction("name", () => options.name?.(toPublicEntry(entry), filled)) ?? filled;
      if (typeof name !== "string")
        throw new Problem(
          `the "name" function returned ${typeof name} for ${entry.file}. It must return a string, or undefined.`,
        );
      if (name === "" || name.endsWith("/"))
        throw new Problem(
          `${entry.file} gets the name "${name}", which names no file. Add [name] to the key, or narrow the pattern.`,
        );
      return { entry, name, identity: specifier.loaders + entry.match.realPath + specifier.suffix };
    });
  } catch (error) {
    throw error instanceof Problem ? globError(location + error.message) : error;
  }
}

export function isGlobbed(request: OrdinaryRequest | GlobbedRequest): request is GlobbedRequest {
  return "glob" in request;
}
