/* The entries that a hand would have written for the matches. */

import { dirname } from "node:path";
import { globError } from "../../../model/errors";
import { getLanguage, isScript } from "../../../model/language";
import { memo } from "../../../model/memo";
import { holdsPlaceholder } from "../../../pipeline/emit";
import { isGlobbed, type Entries, type GlobbedKey, type Member } from "./match";

export function getKind(file: string): "script" | "stylesheet" | undefined {
  const language = getLanguage(file);
  if (language) return isScript(language) ? "script" : "stylesheet";
  return /\.styl(?:us)?$/.test(file) ? "stylesheet" : undefined;
}

export function createEntries(written: Entries, keys: GlobbedKey[]): Entries {
  const globbed = new Map(keys.map((it) => [it.key, it]));
  const owners = new Map(Object.keys(written).flatMap((key) => (globbed.has(key) ? [] : [[key, `the key "${key}"`]])));
  const made: [string, Entries[string]][] = [];
  for (const [key, descriptor] of Object.entries(written)) {
    if (!globbed.has(key)) made.push([key, descriptor]);
    for (const [name, { requests, first }] of globbed.has(key) ? groupByName(globbed.get(key)!) : []) {
      const owner = first ? `${first.entry.file} (of "${key}")` : `the key "${key}"`;
      if (owners.has(name))
        throw globError(
          `entry "${key}": ${owner} and ${owners.get(name)} both need the name "${name}". Change a key, or add a file to "ignore".`,
        );
      owners.set(name, owner);
      made.push([name, { ...descriptor, import: requests }]);
    }
  }
  return Object.fromEntries(made);
}

/** Each entry has the ordinary requests in their places, and no file twice. */
function groupByName({ key, requests }: GlobbedKey): Map<string, { requests: string[]; first?: Member }> {
  const members = new Map<string, Map<Member, number>>();
  requests.forEach((request, at) => {
    for (const member of isGlobbed(request) ? request.members : [])
      memo(members, member.name, () => new Map()).set(member, at);
  });
  if (members.size === 0 && !holdsPlaceholder(key) && !requests.every(isGlobbed)) members.set(key, new Map());

  return new Map(
    Array.from(members, ([name, own]) => {
      const all = [...own.keys()];
      if (name !== key) checkClash(key, name, all);
      const taken = new Set(requests.map((it) => !isGlobbed(it) && it.identity));
      const listed = requests.flatMap((request, at) =>
        isGlobbed(request)
          ? all
              .filter((it) => own.get(it) === at && !taken.has(it.identity) && taken.add(it.identity))
              .map((it) => it.entry.request)
          : request.request,
      );
      return [name, { requests: listed, first: all[0] }];
    }),
  );
}

/** Files of one folder may share a made name. Those of two hardly mean to. */
function checkClash(key: string, name: string, members: Member[]): void {
  const firstOfKind = new Map<string | undefined, string>();
  for (const { file } of members.map(({ entry }) => entry)) {
    const first = memo(firstOfKind, getKind(file), () => file);
    if (dirname(first) === dirname(file) || !getKind(file)) continue;
    throw globError(
      `entry "${key}": ${first} and ${file} both get the name "${name}". Put [path] or [folder] in the key, give the ` +
        'option "name", or add one to "ignore".',
    );
  }
}
