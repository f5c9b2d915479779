import { blaming } from "../../../model/errors";
import type { Language } from "../../../model/language";
import type { Skip } from "../tree";
import type { Found } from "../find";
import type { Match } from "../query";
import type { Entry, Options } from "../../../model/options";
import type { GlobSite } from "../../../model/sites";
import type { Specifier } from "../../syntax/specifier";
import { checkKey, keyOf } from "../../syntax/keys";
import { checkSpellable, quoted, spellRequest } from "../../syntax/request";

/** An entry with what the emitters need beyond it. */
export interface Member extends Entry {
  match: Match;
  specifier: Specifier;
  /** The way from the importer, before any escaping. */
  relativePath: string;
  /** Its place among the glob's members. */
  index: number;
}

/** A site with its files: all that an emitter is given. */
export interface Glob<Site extends GlobSite = GlobSite> extends Omit<Found, "matches"> {
  site: Site;
  specifier: Specifier;
  language: Language;
  settings: Options;
  members: Member[];
  skipped?: Skip[];
}

/** Names the matches, and lets the user's `key`, `filter` and `sort` functions have their say. */
export function membersOf(matches: Match[], glob: Omit<Glob, "members">, pathTo: (file: string) => string): Member[] {
  const { loaders, suffix } = glob.specifier;
  const { key = "name", filter, sort, shape } = glob.settings;
  let members = matches.map((match, index): Member => {
    const relativePath = pathTo(match.file);
    return {
      file: match.file,
      request: loaders + spellRequest(relativePath, glob.language, suffix !== "") + suffix,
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

export function entryOf({ file, request, key }: Entry): Entry {
  return { file, request, key };
}

const NEEDS_CARE = /[^\w./-]/;

/** A member's request as a string literal. */
export function literalOf(member: Member, { language, site }: Glob, request = member.request): string {
  if (!NEEDS_CARE.test(request)) return site.quote + request + site.quote;
  checkSpellable(member.file, member.relativePath, language);
  return quoted(request, language, site.quote);
}
