/* Which paths a build's filename templates can make, as in `js/[name].[contenthash:8].js`. */

import { escapeRegExp } from "../files/paths";

/** Regular expressions, as text, for paths from the output folder. */
export interface NamePatterns {
  /** A name that the config suggests: an entry's, one with a hash, or one made from a chunk's id. */
  likely: string;
  /** Any name that a template allows. With `[name].js`, a comment in the code can call a chunk anything. */
  possible: string;
  /** The names that an asset's template makes in a folder such as `dist`, which is an output folder of its own. */
  setApart: string;
}

export interface NamingConfig {
  /** The templates of chunks, which hold `[name]` or `[id]`. */
  chunkTemplates: string[];
  /** Other templates. `[name][ext]` allows any file, so one of these says little unless it holds a hash. */
  assetTemplates: string[];
  /** The names of the entries, and of the chunks that the config names. */
  chunkNames: string[];
  /** A function names some chunks, so they may be called anything. */
  hasUnknownNames: boolean;
  hashDigest: string;
  hashLength: number;
}

const PLACEHOLDER = /(\[\w+(?::\w+){0,2}\])/;
const HASH = /\[(?:content|chunk|full|module)?hash(?::[a-z]\w*)?(?::(\d+))?\]/;
/** The id of a chunk in development, as in `src_lazy_js.js`. In production it is a number. */
export const NAMED_CHUNK_ID = String.raw`[^/]*_(?:[cm]?[jt]sx?|vue|svelte|s?css|less|json)(?:[-_][^/]*)?`;
export const COMPANION_FILE = String.raw`(?:\.map|\.LICENSE\.txt|\.gz|\.br)*`;

export function createNamePatterns({
  chunkTemplates,
  assetTemplates,
  chunkNames,
  hasUnknownNames,
  ...hash
}: NamingConfig): NamePatterns {
  const toPattern = (template: string, name: string): string =>
    withoutQuery(template)
      .split(PLACEHOLDER)
      .map((part, index) => {
        if (index % 2 === 0) return escapeRegExp(part);
        const length = HASH.exec(part)?.[1] ?? hash.hashLength;
        return HASH.test(part) ? `${hash.hashDigest === "hex" ? "[\\da-f]" : "[\\w-]"}{${length}}` : `(?:${name})`;
      })
      .join("");
  const anyOf = (patterns: string[]): string => `^(?:${patterns.join("|") || "(?!)"})${COMPANION_FILE}$`;

  const hashed = [...chunkTemplates, ...assetTemplates].filter(holdsHash).map((it) => toPattern(it, ".*"));
  const plain = chunkTemplates.filter((it) => !holdsHash(it));
  const names = chunkNames.map(escapeRegExp).join("|") || "(?!)";
  // A source may well be called `404.js`, but hardly `404.bundle.js`.
  const isDistinctive = (template: string): boolean => !/(?:^|\/)\[\w+\]\.\w+$/.test(withoutQuery(template));
  const idsFor = (template: string): string => NAMED_CHUNK_ID + (isDistinctive(template) ? "|\\d+" : "");
  const isSetApart = (template: string): boolean => /^(?:dist|build|out)\/.*\[ext\]/.test(withoutQuery(template));
  return {
    likely: anyOf([...hashed, ...plain.map((it) => toPattern(it, `${names}|${idsFor(it)}`))]),
    possible: hasUnknownNames ? "" : anyOf(plain.map((it) => toPattern(it, ".*"))),
    setApart: anyOf(assetTemplates.filter(isSetApart).map((it) => toPattern(it, ".*"))),
  };
}

export function holdsHash(template: string): boolean {
  return HASH.test(withoutQuery(template));
}

/** A regular expression, as text, for a folder whose path may hold `[fullhash]`. */
export function createFolderPattern(template: string): string {
  return template
    .split(HASH)
    .map((part, index) => (index % 2 ? `[\\da-f]{${part ?? "16,"}}` : escapeRegExp(part)))
    .join("");
}

export function withoutQuery(template: string): string {
  return template.replace(/\?.*|\[(?:query|fragment)\]/g, "").replace(/^\.?\//, "");
}
