/* The names by which generated code knows a file: its key and its request. */

import { blaming } from "../../../model/errors";
import { entryOf, type Glob, type Match, type Member } from "../../../model/glob";
import { checkKey, keyOf } from "../../syntax/keys";
import { spellRequest } from "../../syntax/request";

/** The two ways to a match. The request takes the second where there is no first. */
export interface Paths {
  asWritten(match: Match): string | undefined;
  relative(match: Match): string;
}

/** Most globs never ask for a key or a relative path, so those are worked out on demand. */
class LazyMember implements Member {
  readonly file: string;
  readonly request: string;
  readonly isPlain: boolean;
  #key?: string;

  constructor(
    readonly match: Match,
    public index: number,
    private readonly glob: Omit<Glob, "members">,
    private readonly paths: Paths,
  ) {
    const { loaders, suffix } = glob.specifier;
    this.file = match.file;
    this.request =
      loaders + spellRequest(paths.asWritten(match) ?? this.relativePath, glob.language, suffix !== "") + suffix;
    this.isPlain = !/[^\w./-]/.test(this.request);
  }

  get specifier(): Member["specifier"] {
    return this.glob.specifier;
  }

  get relativePath(): string {
    return this.paths.relative(this.match);
  }

  get key(): string {
    const { key, shape } = this.glob.settings;
    return (this.#key ??= keyOf(this.match, this.glob.base, typeof key === "string" ? key : "name", shape === "tree"));
  }

  set key(key: string) {
    this.#key = key;
  }
}

/** Names the matches, and lets the user's `key`, `filter` and `sort` functions have their say. */
export function membersOf(matches: Match[], glob: Omit<Glob, "members">, paths: Paths): Member[] {
  const { key, filter, sort } = glob.settings;
  let members: Member[] = matches.map((match, index) => new LazyMember(match, index, glob, paths));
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
