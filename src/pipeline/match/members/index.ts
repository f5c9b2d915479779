/* The names by which generated code knows a file: its key and its request. */

import { callUserFunction } from "../../../model/errors";
import { toPublicEntry, type Glob, type GlobMember, type Match } from "../../../model/glob";
import { memoize } from "../../../model/memo";
import { checkKey, getKey } from "../../syntax/keys";
import { spellRequest } from "../../syntax/request";
import { without } from "../select/skip";
import type { Paths } from "./as-written";
import { createWildcardKey } from "./wildcard-key";

const getWildcardKey = memoize(createWildcardKey, new WeakMap());

/** Most globs never ask for a key or a relative path, so those are worked out on demand. */
class LazyGlobMember implements GlobMember {
  readonly file: string;
  readonly request: string;
  readonly isPlain: boolean;
  private knownKey: string | undefined = undefined;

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

  get specifier(): GlobMember["specifier"] {
    return this.glob.specifier;
  }

  get relativePath(): string {
    return this.paths.relative(this.match);
  }

  get key(): string {
    this.knownKey ??= this.computeKey();
    return this.knownKey;
  }

  set key(key: string) {
    this.knownKey = key;
  }

  private computeKey(): string {
    const { key, shape } = this.glob.settings;
    if (key === "wildcard") return getWildcardKey(this.glob)(this.match);
    const style = typeof key === "string" ? key : "name";
    return getKey(this.match, this.glob.base, style, shape === "tree").normalize();
  }
}

/** Names the matches, and lets the user's `key`, `filter` and `sort` functions have their say. */
export function createMembers(matches: Match[], glob: Omit<Glob, "members">, paths: Paths): GlobMember[] {
  const { key, filter, sort } = glob.settings;
  let members: GlobMember[] = matches.map((match, index) => new LazyGlobMember(match, index, glob, paths));
  if (typeof key === "function") {
    for (const member of members)
      member.key = callUserFunction("key", () => checkKey(key(toPublicEntry(member)), member.file));
  }
  if (filter) {
    const isDropped = (member: GlobMember): boolean => !callUserFunction("filter", () => filter(toPublicEntry(member)));
    members = without(members, isDropped, 'dropped by "filter"', glob);
  }
  if (typeof sort === "function")
    callUserFunction("sort", () => members.sort((a, b) => sort(toPublicEntry(a), toPublicEntry(b))));
  if (filter || typeof sort === "function") {
    for (const [index, member] of members.entries()) member.index = index;
  }
  return members;
}
