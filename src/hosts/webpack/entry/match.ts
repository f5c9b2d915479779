/* The globs of a config's `entry`, each with its files. */

import { join } from "node:path";
import type { WebpackOptionsNormalized } from "webpack";
import { isGlobError } from "../../../model/errors";
import type { Glob } from "../../../model/glob";
import type { GlobEntryOptions } from "../../../model/options/entry";
import type { OutputCheck } from "../../../model/output";
import { wait, type Task } from "../../../model/task";
import { createOutputCheck, expandSpecifier } from "../../../pipeline/expand";
import { without } from "../../../pipeline/match";
import { isGlob, parseSpecifier } from "../../../pipeline/syntax";
import { nameMatches, type EntryContext, type NamedMember } from "./names";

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

function* matchKey(key: string, written: string[], entryContext: EntryContext): Task<GlobbedKey["requests"]> {
  const { context, options, host, explain } = entryContext;
  // A base counts from the folder of this file, which need not exist.
  const input = { file: join(context, "<entry>"), place: `entry ${JSON.stringify(key)}` };
  // What is only left out needs no watching.
  const plainHost = { ...host, runSearch: undefined };
  const found: (OrdinaryRequest | Glob)[] = [];
  const [globs, negations]: Glob[][] = [[], []];
  const excluded = new Set<string>();
  for (const request of written) {
    const { loaders, pattern, suffix } = parseSpecifier(request);
    // To webpack, `!./a.js` is a request without its loaders. Only after a glob does it leave files out.
    const isNegation = loaders === "!" && globs.some(({ specifier }) => specifier.loaders !== "!");
    const search = isNegation
      ? expandSpecifier(request.slice(1), input, toNegation(options), plainHost)
      : expandSpecifier(request, { ...input, isEntry: true, explain }, options, host);
    const glob = isGlob(request) ? yield* search : undefined;
    if (glob) {
      for (const list of isNegation ? [negations] : [found, globs]) list.push(glob);
      continue;
    }
    const resolved = yield* wait(host.resolver("esm").file(context, pattern));
    const file = resolved && host.disk.realPath(resolved);
    if (isNegation && globs.some(({ members }) => members.some((it) => it.match.realPath === file)))
      excluded.add(file!);
    else found.push({ request, identity: file && loaders + file + suffix });
  }
  for (const { match } of negations.flatMap(({ members }) => members)) excluded.add(match.realPath);
  for (const warning of findIdleNegations(globs, negations)) host.warn(`${input.place}: ${warning}`);

  const toCheck = (glob: Glob): OutputCheck =>
    createOutputCheck(glob, "esm", { ...input, source: "", isEntry: true, options });
  const ofNegations = { files: [...excluded], queries: negations.map((glob) => toCheck(glob).query) };
  return found.map((glob) => {
    if ("request" in glob) return glob;
    const members = without(glob.members, (it) => excluded.has(it.match.realPath), 'left out by a "!" pattern', glob);
    const kept = { ...glob, members };
    return { glob, named: nameMatches(key, kept, entryContext), check: { ...toCheck(kept), negations: ofNegations } };
  });
}

/** The warnings for a `!` that was meant to leave files out, and does not. */
function findIdleNegations(globs: Glob[], negations: Glob[]): string[] {
  const taken = new Set(
    globs.flatMap(({ specifier, members }) => (specifier.loaders ? [] : members.map(({ file }) => file))),
  );
  const early = globs.filter(
    ({ specifier, members }) => specifier.loaders === "!" && members.some(({ file }) => taken.has(file)),
  );
  const bare = negations.filter(
    ({ base, members, site }) => !base && members.length === 0 && !site.specifier.startsWith("**"),
  );
  const matched = new Set(globs.flatMap(({ members }) => members.map(({ match }) => match.realPath)));
  const apart = negations.filter(
    ({ members }) => members.length > 0 && !members.some(({ match }) => matched.has(match.realPath)),
  );
  return [
    ...apart.map(
      ({ site }) =>
        `"!${site.specifier}": none of its files is a match, so it leaves nothing out, and it bundles nothing. ` +
        "Remove it, or to bundle them without their loaders, put it before the first glob.",
    ),
    ...early.map(
      ({ site }) =>
        `"${site.specifier}": a "!" leaves files out only after a glob, so this adds them. Move it to the end.`,
    ),
    ...bare.map(
      ({ site }) =>
        `"!${site.specifier}": it counts from context, and leaves nothing out. Write "!**/${site.specifier}".`,
    ),
  ];
}

/** A pattern that leaves files out may well find none, and has no use for the options that pick and order them. */
function toNegation({ resolve, dot, nocase, ignoreNodeModules, maxFiles }: GlobEntryOptions): GlobEntryOptions {
  return { resolve, dot, nocase, ignoreNodeModules, maxFiles, empty: "ignore" };
}

export function isGlobbed(request: OrdinaryRequest | GlobbedRequest): request is GlobbedRequest {
  return "glob" in request;
}

export function listNamed({ requests }: GlobbedKey): NamedMember[] {
  return requests.filter(isGlobbed).flatMap(({ named }) => named);
}
