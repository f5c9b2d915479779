/* What the match stage hands to the emit stage. */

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

export interface Match {
  file: string;
  realPath: string;
  /** What the pattern matched, from the base: the file, or the folder or subpath that leads to it. */
  matched: string;
  /** The file, from the base. */
  subpath: string;
  /** `matched`, without a file's extension. */
  stem: string;
  throughLink: boolean;
}

export interface Skip {
  file: string;
  reason: string;
}

/** Where a pattern's base led. */
export interface Origin {
  /** The base as written. */
  base: string;
  /** The folders that the base led to. If none is there, those where it was expected. */
  folders: string[];
  baseExists: boolean;
  /** See `GlobScope`. */
  namedFolders?: string[];
  /** Files that were skipped because they may be a build's output. */
  doubtful?: string[];
}

/** An entry with what the emitters need beyond it. */
export interface Member extends Entry {
  match: Match;
  specifier: Specifier;
  /** The way from the importer, before any escaping. The request may go by the base as written. */
  relativePath: string;
  /** Its place among the glob's members. */
  index: number;
}

/** A site with its files: all that an emitter is given. */
export interface Glob<Site extends GlobSite = GlobSite> extends Origin {
  site: Site;
  specifier: Specifier;
  language: Language;
  settings: Options;
  members: Member[];
  skipped?: Skip[];
}

/** A variable that `with` can set, and the file that declares it. */
export interface SassDefault {
  name: string;
  declaredIn: string;
}

export interface StyleGlob extends Glob<StyleSite> {
  /** What each file lets `with` set, if the rule has that clause. */
  defaults?: Map<Member, SassDefault[]>;
}

export function entryOf({ file, request, key }: Entry): Entry {
  return { file, request, key };
}
