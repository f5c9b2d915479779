/* The globs of a config's `entry`, each with its files. */

import { join } from "node:path";
import type { WebpackOptionsNormalized } from "webpack";
import { isGlobError } from "../../../model/errors";
import type { Glob, GlobMember } from "../../../model/glob";
import type { OutputCheck } from "../../../model/output";
import { wait, type Task } from "../../../model/task";
import { createOutputCheck, expandSpecifier } from "../../../pipeline/expand";
import { without } from "../../../pipeline/match";
import { isGlob, parseSpecifier } from "../../../pipeline/syntax";
import { nameMatches, type EntryContext, type NamedMember } from "./names";
import { findIdleNegations, isNegation, listRealPaths, toNegationOptions } from "./negations";

/** `entry` as webpack normalizes it: a descriptor for each name. */
export type Entries = Exclude<WebpackOptionsNormalized["entry"], () => unknown>;

/** A key of `entry` that holds a glob. */
export interface GlobbedKey {
  key: string;
  requests: (OrdinaryRequest | GlobbedRequest)[];
  /** A key with an error makes no entry, and leaves the other keys alone. */
  error?: Error;
}

export interface OrdinaryRequest {
  request: string;
  /** Tells whether a match is the same module. */
  identity?: string;
}

export interface GlobbedRequest {
  glob: Glob;
  named: NamedMember[];
  check: OutputCheck;
}

export function mayHoldGlob(entries: Entries): boolean {
  return Object.values(entries).some((descriptor) => descriptor.import?.some(isGlob));
}

export function* matchEntries(entries: Entries, context: EntryContext): Task<GlobbedKey[]> {
  const keys: GlobbedKey[] = [];
  for (const [key, { import: written = [] }] of Object.entries(entries)) {
    try {
      const requests = written.some(isGlob) ? yield* matchKey(key, written, context) : [];
      if (requests.some(isGlobbed)) keys.push({ key, requests });
    } catch (error) {
      if (!isGlobError(error)) throw error;
      keys.push({ key, requests: [], error });
    }
  }
  return keys;
}

/** The requests of a key, by what they turn out to be. */
interface ClassifiedRequests {
  /** What is bundled, in order. */
  bundled: (OrdinaryRequest | Glob)[];
  globs: Glob[];
  negatedGlobs: Glob[];
  /** The real paths of the files that a `!` names without a wildcard. */
  negatedFiles: string[];
}

function* matchKey(key: string, written: string[], entryContext: EntryContext): Task<GlobbedKey["requests"]> {
  const { options, host } = entryContext;
  // A base counts from the folder of this file, which need not exist.
  const input = { file: join(entryContext.context, "<entry>"), place: `entry ${JSON.stringify(key)}` };
  const { bundled, globs, negatedGlobs, negatedFiles } = yield* classifyRequests(written, input, entryContext);
  for (const warning of findIdleNegations(globs, negatedGlobs)) host.warn(`${input.place}: ${warning}`);

  const excluded = new Set([...negatedFiles, ...listRealPaths(negatedGlobs)]);
  const isExcluded = ({ match }: GlobMember): boolean => excluded.has(match.realPath);
  const toCheck = (glob: Glob): OutputCheck =>
    createOutputCheck(glob, "esm", { ...input, source: "", isEntry: true, options });
  const negations = { files: [...excluded], queries: negatedGlobs.map((glob) => toCheck(glob).query) };

  function applyNegations(glob: Glob): GlobbedRequest {
    const members = without(glob.members, isExcluded, 'left out by a "!" pattern', glob);
    const kept = { ...glob, members };
    return { glob, named: nameMatches(key, kept, entryContext), check: { ...toCheck(kept), negations } };
  }
  return bundled.map((it) => ("request" in it ? it : applyNegations(it)));
}

function* classifyRequests(
  written: string[],
  input: { file: string; place: string },
  { context, options, host, explain }: EntryContext,
): Task<ClassifiedRequests> {
  const found: ClassifiedRequests = { bundled: [], globs: [], negatedGlobs: [], negatedFiles: [] };
  // What is only left out needs no watching.
  const unwatchedHost = { ...host, runSearch: undefined };

  /** Nothing for an ordinary request. With `negates`, its leading `!` leaves files out and is no prefix for loaders. */
  function* search(request: string, negates: boolean): Task<Glob | undefined> {
    if (!isGlob(request)) return undefined;
    if (negates)
      return yield* expandSpecifier(request.slice("!".length), input, toNegationOptions(options), unwatchedHost);
    return yield* expandSpecifier(request, { ...input, isEntry: true, explain }, options, host);
  }

  for (const request of written) {
    const { loaders, pattern, suffix } = parseSpecifier(request);
    // The "!" of a negation parses as webpack's prefix for loaders. Only a glob before it tells them apart.
    const negates = isNegation(loaders, found.globs);
    const glob = yield* search(request, negates);
    if (glob && negates) {
      found.negatedGlobs.push(glob);
    } else if (glob) {
      found.globs.push(glob);
      found.bundled.push(glob);
    } else {
      const resolved = yield* wait(host.resolver("esm").file(context, pattern));
      const file = resolved && host.disk.realPath(resolved);
      const negatesMatch = negates && file !== undefined && listRealPaths(found.globs).includes(file);
      // A glob that matches the same module must not add it again.
      const identity = file && `${loaders}${file}${suffix}`;
      if (negatesMatch) found.negatedFiles.push(file);
      else found.bundled.push({ request, identity });
    }
  }
  return found;
}

export function isGlobbed(request: OrdinaryRequest | GlobbedRequest): request is GlobbedRequest {
  return "glob" in request;
}
