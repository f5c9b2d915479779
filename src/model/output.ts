/* What the pipeline knows of a build's output. `shared/output` has the rule. */

import type { GlobMember, Specifier, Walked } from "./glob";
import type { Language, RequestKind } from "./language";
import type { Options } from "./options";
import type { GlobSite, ScriptSite } from "./sites";

/** A glob, to be held against what a build is about to write. It is plain data, so that a worker can send it. */
export interface OutputCheck {
  /** The glob's file, line and pattern, as they start a message. */
  location: string;
  /** The base as written. */
  base: string;
  /** The real places that the base led to, there or not. */
  folders: string[];
  /** The option `ignore`, without the glob's own attribute. */
  ignoreOption: string[];
  matches: CheckedMatch[];
  query: GlobQuery;
  /** The `!` requests that take files out of it. */
  negations?: { files: string[]; queries: GlobQuery[] };
}

export interface CheckedMatch {
  realPath: string;
  /** The path that `ignore` goes by. */
  subpath: string;
}

/** All that it takes to match a glob again, with its base already resolved. */
export interface GlobQuery {
  site: GlobSite & Pick<ScriptSite, "template">;
  specifier: Specifier;
  importer: string;
  rootFile?: string;
  language: Language;
  isEntry?: boolean;
  kind: RequestKind;
  isImportRule: boolean;
  settings: Options;
  /** A search of a package's `exports` has none. */
  walked?: Walked;
}

export function toCheckedMatch({ match }: GlobMember): CheckedMatch {
  return { realPath: match.realPath, subpath: match.subpath };
}
