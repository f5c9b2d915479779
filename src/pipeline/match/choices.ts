/* One search with a `*` for each placeholder of a template, parted into what the glob would find with each value. */

import { join } from "node:path";
import { getStem, rebase, type Glob } from "../../model/glob";
import { memo } from "../../model/memo";
import type { Task } from "../../model/task";
import { hasAnyDepth, isWildcard, parseTemplate, PLACEHOLDER, splitNames, withWildcards } from "../syntax/template";
import { createMembers } from "./members";
import { findPaths } from "./members/as-written";
import type { GlobRequest, SearchResult } from "./glob-request";
import { createNameReader } from "./pattern/placeholders";
import { keepResolvableByStem } from "./search-folder";
import { listAbsolutePatterns, withoutIgnored } from "./select/ignore";
import { without, withoutRepeats } from "./select/skip";

/** The search for all values. `ignore` counts from each value's own base, and two values may lead to one file. */
export function toSearchOfAll(parts: string[], globRequest: GlobRequest): GlobRequest {
  const pattern = withWildcards(parseTemplate(parts).pattern);
  const settings = { ...globRequest.settings, ignore: listAbsolutePatterns(globRequest.settings) };
  return { ...globRequest, pattern, keepsRepeats: true, settings };
}

/** The files of each value that has any, by the text that the template has with that value. */
export function* findChoices(
  parts: string[],
  all: SearchResult,
  glob: Glob,
  globRequest: GlobRequest,
): Task<NonNullable<Glob["choices"]>> {
  const choices: Glob["choices"] = new Map();
  for (const [text, group] of yield* groupByValue(parts, all, globRequest)) {
    const { base } = group;
    const kept = new Set(withoutIgnored(group.matches, { ...globRequest, base }));
    const unignored = without(group.matches, (it) => !kept.has(it), 'matches "ignore"', glob);
    const matches = withoutRepeats(unignored, globRequest);
    const members = createMembers(matches, { ...glob, base }, yield* findPaths({ ...group, matches }, globRequest));
    if (members.length > 0) choices.set(text, { base, members });
  }
  return choices;
}

function* groupByValue(parts: string[], all: SearchResult, globRequest: GlobRequest): Task<Map<string, SearchResult>> {
  const names = splitNames(parseTemplate(parts).pattern.slice(all.base.length));
  const readValues = createValueReader(names, globRequest.settings.nocase);
  const groups = new Map<string, SearchResult>();
  for (const [index, match] of all.matches.entries()) {
    // The names before the first wildcard join the base, as `fr` does in `./locales/fr/*.json`.
    const folder = match.matched
      .split("/", names.findIndex(isWildcard))
      .map((name) => `${name}/`)
      .join("");
    const inside = rebase(match, (path) => path.slice(folder.length));
    // A last name with no extension, as in `*/${view}`, also finds `a/edit.js` by `edit`.
    const mayLackExtension = names.at(-1)!.includes(PLACEHOLDER) && readValues(getStem(match));
    const isFoundByStem = mayLackExtension && (yield* keepResolvableByStem([match], globRequest)).length > 0;
    for (const values of [readValues(match.matched), isFoundByStem && mayLackExtension]) {
      if (!values) continue;
      const group = memo(groups, String.raw({ raw: parts }, ...values), (): SearchResult => {
        return { ...all, base: all.base + folder, folders: all.folders.map((it) => join(it, folder)), matches: [] };
      });
      group.matches.push({ ...inside, amongAll: { subpath: match.subpath, index, value: values.join("-") } });
    }
  }
  return groups;
}

/** Returns a function that gives what stands in a path in each placeholder's place, if the path fits. */
function createValueReader(names: string[], nocase?: boolean): (path: string) => string[] | undefined {
  // A name after a `**` is counted from the end.
  const places = names.flatMap((name, at) => {
    if (!name.includes(PLACEHOLDER)) return [];
    return { read: createNameReader(name, nocase), at: names.slice(0, at).some(hasAnyDepth) ? at - names.length : at };
  });
  return (path) => {
    const found = path.normalize().split("/");
    const values = places.map(({ read, at }) => read(found.at(at) ?? ""));
    return values.includes(undefined) ? undefined : (values as string[][]).flat();
  };
}
