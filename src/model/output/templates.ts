/* Which paths a build's filename templates can make, as in `js/[name].[contenthash:8].js`. */

import { escapeRegExp } from "../files/paths";

/** Regular expressions, as text, for paths from the output folder. */
export interface NamePatterns {
  /** Only the build makes such a name: an entry's, or one with a hash. */
  certain: string;
  /** A name made from a chunk's id, such as `512.js` or `src_lazy_js.js`. */
  likely: string;
  /** Any name that a template allows. With `[name].js`, a comment in the code can call a chunk anything. */
  possible: string;
}

export interface NamingConfig {
  /** The templates of chunks, which hold `[name]` or `[id]`. */
  chunkTemplates: string[];
  /** Other templates. `[name][ext]` allows any file, so one of these counts only if it holds a hash. */
  assetTemplates: string[];
  /** The names of the entries, and of the chunks that the config names. */
  chunkNames: string[];
  hashDigest: string;
  hashLength: number;
}

const PLACEHOLDER = /(\[\w+(?::\w+){0,2}\])/;
const HASH = /\[(?:content|chunk|full|module)?hash(?::[a-z]\w*)?(?::(\d+))?\]/;
const CHUNK_ID = String.raw`\d+|[^/]*_(?:[cm]?[jt]sx?|vue|svelte|s?css|less|json)(?:[-_][^/]*)?`;
const COMPANION_FILE = String.raw`(?:\.map|\.LICENSE\.txt|\.gz|\.br)*`;

export function createNamePatterns({
  chunkTemplates,
  assetTemplates,
  chunkNames,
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
  return {
    certain: anyOf([
      ...hashed,
      ...plain.map((it) => toPattern(it, isDistinctive(it) ? `${names}|${CHUNK_ID}` : names)),
    ]),
    likely: anyOf(plain.map((it) => toPattern(it, CHUNK_ID))),
    possible: anyOf(plain.map((it) => toPattern(it, ".*"))),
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

function withoutQuery(template: string): string {
  return template.replace(/\?.*|\[(?:query|fragment)\]/g, "").replace(/^\.?\//, "");
}
