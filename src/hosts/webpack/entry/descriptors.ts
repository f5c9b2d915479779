/* The entries that a hand would have written for the matches. */

import { dirname } from "node:path";
import { globError, isGlobError } from "../../../model/errors";
import { withoutExtension } from "../../../model/files/paths";
import { getFileKind } from "../../../model/language";
import { memo } from "../../../model/memo";
import { isGlobbed, type Entries, type GlobbedKey } from "./match";
import { isTemplate, type NamedMember } from "./names";

export interface MadeEntries {
  entries: Entries;
  /** The key that made each entry. */
  keyOf: Map<string, string>;
  errors: Error[];
}

/** An entry that a key makes. */
interface Group {
  name: string;
  requests: string[];
  /** What has given it its name, for a message. */
  origin: string;
}

/** A match, with the place of its glob among the key's requests. */
type PlacedMember = NamedMember & { place: number };

type Warn = (message: string) => void;

export function createEntries(written: Entries, keys: GlobbedKey[], warn: Warn): MadeEntries {
  const globbedKeys = new Map(keys.map((it) => [it.key, it]));
  const plainKeys = Object.keys(written).filter((key) => !globbedKeys.has(key));
  const origins = new Map(plainKeys.map((key) => [key, describeKey(key)]));
  const entries = new Map<string, Entries[string]>();
  const keyOf = new Map<string, string>();
  const errors: Error[] = [];

  function addEntriesOf(globbedKey: GlobbedKey): void {
    const { key, error } = globbedKey;
    if (error) throw error;
    const groups = groupByName(globbedKey, warn);
    checkNamesAreFree(key, groups, origins);
    checkFilename(key, groups, written[key].filename);
    for (const { name, requests, origin } of groups) {
      origins.set(name, origin);
      keyOf.set(name, key);
      entries.set(name, { ...written[key], import: requests });
    }
  }

  for (const [key, descriptor] of Object.entries(written)) {
    const globbedKey = globbedKeys.get(key);
    try {
      if (globbedKey) addEntriesOf(globbedKey);
      else entries.set(key, descriptor);
    } catch (error) {
      if (!isGlobError(error)) throw error;
      errors.push(error);
    }
  }
  return { entries: Object.fromEntries(entries), keyOf, errors };
}

function describeKey(key: string): string {
  return `the key "${key}"`;
}

/** `origins` has what has given each earlier entry its name. */
function checkNamesAreFree(key: string, groups: Group[], origins: Map<string, string>): void {
  const clashing = groups.find(({ name }) => origins.has(name));
  if (!clashing) return;
  const finding = `${clashing.origin} and ${origins.get(clashing.name)} both need the name "${clashing.name}"`;
  throw globError(`entry "${key}": ${finding}. Change a key, or add a file to "ignore".`);
}

function checkFilename(key: string, groups: Group[], filename: unknown): void {
  const isFixed = typeof filename === "string" && !filename.includes("[");
  if (!isFixed || groups.length <= 1) return;
  const finding = `its ${groups.length} entries would all write "${filename}"`;
  throw globError(`entry "${key}": ${finding}. Put [name] in the filename.`);
}

function groupByName({ key, requests }: GlobbedKey, warn: Warn): Group[] {
  const matchesByName = new Map<string, PlacedMember[]>();
  for (const [place, request] of requests.entries()) {
    if (!isGlobbed(request)) continue;
    for (const named of request.named) memo(matchesByName, named.name, () => []).push({ place, ...named });
  }
  // With no match, the ordinary requests still make the entry, if the key is a name.
  const isLeftToOrdinary = matchesByName.size === 0 && !requests.every(isGlobbed);
  if (isLeftToOrdinary && !isTemplate(key)) matchesByName.set(key, []);

  return Array.from(matchesByName, ([name, matches]) => {
    if (name !== key) checkClash(key, name, matches, warn);
    const origin = matches.length > 0 ? `${matches[0].member.file} (of "${key}")` : describeKey(key);
    return { name, requests: listRequests(requests, matches), origin };
  });
}

/** The requests of one entry: the ordinary ones in their places, its matches in their globs' places, and no file twice. */
function listRequests(requests: GlobbedKey["requests"], matches: PlacedMember[]): string[] {
  const taken = new Set(requests.flatMap((request) => (isGlobbed(request) ? [] : request.identity)));
  const listed: string[] = [];
  for (const [place, request] of requests.entries()) {
    if (!isGlobbed(request)) listed.push(request.request);
    for (const match of matches) {
      if (match.place !== place || taken.has(match.identity)) continue;
      taken.add(match.identity);
      listed.push(match.member.request);
    }
  }
  return listed;
}

/** Files of one folder may share a made name. Those of two hardly mean to, and nor do `menu.js` and `menu.ts`. */
function checkClash(key: string, name: string, named: NamedMember[], warn: Warn): void {
  const firstOfKind = new Map<string, string>();
  const firstOfStem = new Map<string, string>();
  for (const { file } of named.map(({ member }) => member)) {
    const kind = getFileKind(file);
    if (!kind) continue;
    const first = memo(firstOfKind, kind, () => file);
    if (dirname(first) !== dirname(file)) {
      const wayOut = 'Put [path] or [folder] in the key, give the option "name", or add one to "ignore".';
      throw globError(`entry "${key}": ${first} and ${file} both get the name "${name}". ${wayOut}`);
    }
    if (kind !== "script") continue;
    const twin = memo(firstOfStem, withoutExtension(file), () => file);
    if (twin !== file) {
      const wayOut = "Narrow the pattern, or put [ext] in the key.";
      warn(`entry "${key}": ${twin} and ${file} share the entry "${name}", so both run. ${wayOut}`);
    }
  }
}

/** Takes out each entry whose `dependOn` names one that is not there, on which webpack would throw. */
export function withoutOrphans(entries: Entries, report: (error: Error) => void): Entries {
  const kept = new Map<string, Entries[string]>();
  const firstOrphanOf = new Map<string, string>();
  for (const [name, descriptor] of Object.entries(entries)) {
    const missing = descriptor.dependOn?.find((other) => !Object.hasOwn(entries, other));
    if (missing === undefined) kept.set(name, descriptor);
    else if (!firstOrphanOf.has(missing)) firstOrphanOf.set(missing, name);
  }
  if (firstOrphanOf.size === 0) return entries;

  const wayOut = "Add a file that makes that entry, or change dependOn.";
  for (const [missing, name] of firstOrphanOf) {
    report(globError(`entry "${name}": its dependOn names "${missing}", and there is no such entry. ${wayOut}`));
  }
  // Others may have depended on the orphans.
  return withoutOrphans(Object.fromEntries(kept), report);
}
