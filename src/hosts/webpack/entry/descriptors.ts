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

export function createEntries(written: Entries, keys: GlobbedKey[], warn: (message: string) => void): MadeEntries {
  const globbed = new Map(keys.map((it) => [it.key, it]));
  const owners = new Map(Object.keys(written).flatMap((key) => (globbed.has(key) ? [] : [[key, `the key "${key}"`]])));
  const made = new Map<string, Entries[string]>();
  const [keyOf, errors] = [new Map<string, string>(), [] as Error[]];

  function make(globbedKey: GlobbedKey): void {
    const { key, error } = globbedKey;
    if (error) throw error;
    const groups = [...groupByName(globbedKey, warn)].map(([name, { requests, first }]) => {
      const owner = first ? `${first.member.file} (of "${key}")` : `the key "${key}"`;
      if (!owners.has(name)) return { name, requests, owner };
      throw globError(
        `entry "${key}": ${owner} and ${owners.get(name)} both need the name "${name}". Change a key, or add a file to "ignore".`,
      );
    });
    const { filename } = written[key];
    if (groups.length > 1 && typeof filename === "string" && !filename.includes("["))
      throw globError(
        `entry "${key}": its ${groups.length} entries would all write "${filename}". Put [name] in the filename.`,
      );
    for (const { name, requests, owner } of groups) {
      owners.set(name, owner);
      keyOf.set(name, key);
      made.set(name, { ...written[key], import: requests });
    }
  }

  for (const [key, descriptor] of Object.entries(written)) {
    try {
      if (globbed.has(key)) make(globbed.get(key)!);
      else made.set(key, descriptor);
    } catch (error) {
      if (!isGlobError(error)) throw error;
      errors.push(error);
    }
  }
  return { entries: Object.fromEntries(made), keyOf, errors };
}

/** Each entry has the ordinary requests in their places, and no file twice. */
function groupByName(
  { key, requests }: GlobbedKey,
  warn: (message: string) => void,
): Map<string, { requests: string[]; first?: NamedMember }> {
  const named = new Map<string, Map<NamedMember, number>>();
  requests.forEach((request, at) => {
    for (const one of isGlobbed(request) ? request.named : []) memo(named, one.name, () => new Map()).set(one, at);
  });
  if (named.size === 0 && !isTemplate(key) && !requests.every(isGlobbed)) named.set(key, new Map());

  return new Map(
    Array.from(named, ([name, own]) => {
      const all = [...own.keys()];
      if (name !== key) checkClash(key, name, all, warn);
      const taken = new Set(requests.map((it) => !isGlobbed(it) && it.identity));
      const listed = requests.flatMap((request, at) =>
        isGlobbed(request)
          ? all
              .filter((it) => own.get(it) === at && !taken.has(it.identity) && taken.add(it.identity))
              .map((it) => it.member.request)
          : request.request,
      );
      return [name, { requests: listed, first: all[0] }];
    }),
  );
}

/** Files of one folder may share a made name. Those of two hardly mean to, and nor do `menu.js` and `menu.ts`. */
function checkClash(key: string, name: string, named: NamedMember[], warn: (message: string) => void): void {
  const [firstOfKind, firstOfStem] = [new Map<string, string>(), new Map<string, string>()];
  for (const { file } of named.map(({ member }) => member)) {
    const kind = getFileKind(file);
    if (!kind) continue;
    const first = memo(firstOfKind, kind, () => file);
    if (dirname(first) !== dirname(file))
      throw globError(
        `entry "${key}": ${first} and ${file} both get the name "${name}". Put [path] or [folder] in the key, give the ` +
          'option "name", or add one to "ignore".',
      );
    const twin = kind === "script" ? memo(firstOfStem, withoutExtension(file), () => file) : file;
    if (twin !== file)
      warn(
        `entry "${key}": ${twin} and ${file} share the entry "${name}", so both run. Narrow the pattern, or put [ext] in the key.`,
      );
  }
}

/** Takes out each entry whose `dependOn` names one that is not there, on which webpack would throw. */
export function withoutOrphans(entries: Entries, report: (error: Error) => void): Entries {
  const findMissing = ({ dependOn }: Entries[string]): string | undefined =>
    dependOn?.find((it) => !Object.hasOwn(entries, it));
  const [kept, orphans] = [false, true].map((isOrphan) =>
    Object.entries(entries).filter(([, it]) => (findMissing(it) !== undefined) === isOrphan),
  );
  for (const missing of new Set(orphans.map(([, it]) => findMissing(it)))) {
    const [name] = orphans.find(([, it]) => findMissing(it) === missing)!;
    report(
      globError(
        `entry "${name}": its dependOn names "${missing}", and there is no such entry. Add a file that makes that entry, or change dependOn.`,
      ),
    );
  }
  return orphans.length > 0 ? withoutOrphans(Object.fromEntries(kept), report) : entries;
}
