/* What the match stage hands to the emit stage. */

import { withoutExtension } from "./files/paths";
import type { Language } from "./language";
import type { Entry, Options } from "./options";
import type { GlobSite, StyleSite } from "./sites";

/** `[loaders!]pattern[?query][#fragment]` */
export interface Specifier {
  /** Up to and including the last `!`. */
  loaders: string;
  /** With `/` as its only separator. */
  pattern: string;
  /** Query and fragment. */
  suffix: string;
}

/** A file or folder below a base. A walk makes one for each name, and those that fit the pattern are its matches. */
export interface Match {
  name: string;
  isFolder: boolean;
  /** The absolute path. */
  file: string;
  realPath: string;
  /** The path from the base, with `/`. */
  subpath: string;
  /** What the pattern matched: `subpath`, or the folder that stands for the file, as `card` does for `card/index.js`. */
  matched: string;
  /** `matched` without the file's extension, where that is more than cutting at the last dot. */
  stem?: string;
  /** What follows the base in its request, where that is a name that a package offers and no path. */
  offeredAs?: string;
  /** The last symlink on the way from the base. */
  link?: string;
  /** In a glob with a variable: its path and place among the matches of all values, and its own value. Chunks are named by these. */
  amongAll?: { subpath: string; index: number; value: string };
}

export function getStem({ stem, matched }: Match): string {
  return stem ?? withoutExtension(matched);
}

/** A match as seen from another base. `change` gives a path from there. */
export function rebase(match: Match, change: (path: string) => string): Match {
  const stem = match.stem && change(match.stem);
  const offeredAs = match.offeredAs && change(match.offeredAs);
  return { ...match, subpath: change(match.subpath), matched: change(match.matched), stem, offeredAs };
}

export interface Skip {
  file: string;
  reason: string;
}

/** Where a pattern's base led. */
export interface ResolvedBase {
  /** The base as written. */
  base: string;
  /** The folders that the base led to. If none is there, those where it was expected. */
  folders: string[];
  baseExists: boolean;
  /** A search of a package's `exports` has none. */
  walked?: Walked;
}

/** How a base was found: beside the importer, through the resolver, or on Sass's or Less's load paths. */
export type FoundBy = "importer" | "resolver" | "loadPaths";

/** A folder that no wildcard enters, unless the pattern spells its name or the importer lies in it. */
export interface ClosedFolder {
  name: string;
  realPath: string;
  /** For the command `list`. */
  reason: string;
}

/** Where a search looked. With this it can be made again, among files that a build has yet to write. */
export interface Walked {
  foundBy: FoundBy;
  /** The real places that the base led to, there or not. */
  folders: string[];
  base: string;
  /** The pattern after its base. */
  rest: string;
  closedFolders: ClosedFolder[];
  /** The symlinks, and the `..`, by which it went to other folders. */
  links: string[];
  /** The resolver's extensions, if the pattern ends in none. */
  extensions: string[];
}

/** A matched file: the `Entry` that users' callbacks see, and what the emitters need beyond it. */
export interface GlobMember extends Entry {
  match: Match;
  specifier: Specifier;
  /** The path from the importer, before any escaping. `request` differs where it keeps the base as written. */
  relativePath: string;
  /** The request has no character that needs a check or an escape. */
  isPlain: boolean;
  /** Its place among the glob's members. */
  index: number;
}

/** A site with the files that it matched: all that an emitter is given. */
export interface Glob<Site extends GlobSite = GlobSite> extends ResolvedBase {
  site: Site;
  specifier: Specifier;
  language: Language;
  settings: Options;
  members: GlobMember[];
  skipped?: Skip[];
  /** A negation took some of its matches out. */
  isNegated?: boolean;
  /** Of the files that a script calls through the glob's variable, those that may use `this`. */
  usingThis?: Set<string>;
  /** In a glob with a variable: the files of each value, by the text that the template then has. `members` holds them all. */
  choices?: Map<string, Pick<Glob, "base" | "members">>;
}

/** A variable that `with` can set, and the file that declares it. */
export interface SassDefault {
  name: string;
  declaredIn: string;
}

export interface StyleGlob extends Glob<StyleSite> {
  /** What each file lets `with` set, if the rule has that clause. */
  defaults?: Map<GlobMember, SassDefault[]>;
}

export function toPublicEntry({ file, request, key }: Entry): Entry {
  return { file, request, key };
}
