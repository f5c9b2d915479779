/* The names by which generated code knows a file: its key and its request. */

import { blaming } from "../../../model/errors";
import { entryOf, type Glob, type Match, type Member } from "../../../model/glob";
import { checkKey, keyOf } from "../../syntax/keys";
import { spellRequest } from "../../syntax/request";

/** Names the matches, and lets the user's `key`, `filter` and `sort` functions have their say. */
export function membersOf(
  matches: Match[],
  glob: Omit<Glob, "members">,
  pathsOf: (match: Match) => [relativePath: string, requestPath: string],
): Member[] {
  const { loaders, suffix } = glob.specifier;
  const { key = "name", filter, sort, shape } = glob.settings;
  let members = matches.map((match, index): Member => {
    const [relativePath, requestPath] = pathsOf(match);
    return {
      file: match.file,
      request: loaders + spellRequest(requestPath, glob.language, suffix !== "") + suffix,
      key: keyOf(match, glob.base, typeof key === "string" ? key : "name", shape === "tree"),
      match,
      specifier: glob.specifier,
      index,
      relativePath,
    };
  });
  if (typeof key === "function") {
    for (const member of members) member.key = blaming("key", () => checkKey(key(entryOf(member)), member.file));
  }
  if (filter) {
    members = members.filter((member) => {
      const keep = blaming("filter", () => filter(entryOf(member)));
      if (!keep) glob.skipped?.push({ file: member.file, reason: 'dropped by "filter"' });
      return keep;
    });
  }
  if (typeof sort === "function") blaming("sort", () => members.sort((a, b) => sort(entryOf(a), entryOf(b))));
  if (filter || typeof sort === "function") members.forEach((member, index) => (member.index = index));
  return members;
}
