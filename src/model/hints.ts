/* What a user may have meant. These tables are read only for a setting that is not ours, or to explain a lost file. */

import { levenshtein } from "./libraries";

/** A setting of ours with its value, or a sentence where there is none. */
type Meant = [name: string, value: unknown] | string | undefined;

const isOn = (value: unknown): boolean => String(value) !== "false";
const asShape = (value: unknown): Meant =>
  /^(?:array|object|tree|merge)$/.test(String(value)) ? ["shape", value] : undefined;
const asQuery = (value: unknown): Meant => `Add ?${String(value).replace(/^\?/, "")} to the end of the pattern.`;

/** The settings of `import.meta.glob` and other tools. */
const SETTINGS: Record<string, (value: unknown) => Meant> = {
  lazy: (value) => ["load", isOn(value) ? "lazy" : "eager"],
  eager: (value) => ["load", isOn(value) ? "eager" : "lazy"],
  exhaustive: (value) => ["dot", isOn(value)],
  caseSensitive: (value) => ["nocase", !isOn(value)],
  exclude: (value) => ["ignore", value],
  type: asShape,
  as: (value) => asShape(value) ?? asQuery(value),
  query: asQuery,
  base: () => 'Keys count from the folders before the first wildcard. See "key".',
};

/** Patterns as other syntaxes spell them, each with ours. */
const PATTERNS: [RegExp, (found: string, list: string) => string][] = [
  // `*.(png|svg)`, `*.[png,svg]` and `*.{ts, tsx}`
  [/(?<![@?+*!])[([{]([^()[\]{}|,]*[|,][^()[\]{}]*)[)\]}]/g, (_, list) => toBraces(list)],
  // `*.{ts,tsx`, `{a,b/*.js` and `{a,b.js`
  [/\{([^{}/,]*,[^{}/]*)(?![^{]*\})/g, (_, list) => toBraces(list)],
  [/\{([^{}/,]*,[^{}/]*)(?=\.\w+$)/g, (_, list) => toBraces(list)],
];

/** Other readings of a pattern in `ignore`. Each gives the spelling that has that meaning below `folder`. */
const IGNORES: ((pattern: string, folder: string) => string | undefined)[] = [
  // `!*.test.js`, as in the lists of other tools
  (pattern) => /^!([^(].*)/.exec(pattern)?.[1],
  // `m/*.test.js`, from the project's root
  (pattern, folder) => {
    const names = pattern.replace(/^\.\//, "").split("/");
    const way = (count: number): string => `/${names.slice(0, count).join("/")}/`;
    const cut = names.findLastIndex(
      (name, at) => at > 0 && (name === "**" ? `${folder}/`.includes(way(at)) : `${folder}/`.endsWith(way(at))),
    );
    return cut > 0 ? names.slice(cut).join("/") : undefined;
  },
  // `*.test.js,*.stories.js`
  (pattern) => (isList(pattern) ? toBraces(pattern) : undefined),
  // `post.js`, at any depth
  (pattern) => (/^(?:\*\*|\.*)\//.test(pattern) ? undefined : `**/${isList(pattern) ? toBraces(pattern) : pattern}`),
];

const isList = (pattern: string): boolean => /,(?![^{]*\})/.test(pattern);
const toBraces = (list: string): string => `{${list.trim().replace(/\s*(?:,|\|(?![^(]*\)))\s*/g, ",")}}`;

/** What to write in place of a setting that is not among `ours`. An attribute's value is always a string. */
export function suggestSetting(name: string, value: unknown, ours: string[], isAttribute: boolean): string | undefined {
  const apart = (other: string): number => levenshtein().distance(other.toLowerCase(), name.toLowerCase());
  const [nearest] = ours.toSorted((a, b) => apart(a) - apart(b));
  const isNear =
    apart(nearest) <= (nearest.length > 4 ? 2 : 1) || [...name].sort().join() === [...nearest].sort().join();
  const meant = (Object.hasOwn(SETTINGS, name) && SETTINGS[name](value)) || (isNear && [nearest, value]);
  if (!Array.isArray(meant)) return meant || undefined;
  const isPrintable = [meant[1]].flat().every((it) => ["string", "boolean", "number"].includes(typeof it));
  return `Write ${meant[0]}: ${isPrintable ? JSON.stringify(isAttribute ? String(meant[1]) : meant[1]) : "…"}.`;
}

export function listRespellings(pattern: string): string[] {
  return PATTERNS.map(([mistake, mend]) => pattern.replace(mistake, mend)).filter((it) => it !== pattern);
}

export function listIgnoreRespellings(pattern: string, folder: string): string[] {
  return [...listRespellings(pattern), ...IGNORES.flatMap((respell) => respell(pattern, folder) ?? [])];
}

/** What to say of `ns.Home`, if one of `keys` differs from that name only in its case or form. */
export function suggestKey(
  name: string,
  keys: Iterable<string>,
  wouldHelp: (style: "camel" | "pascal" | "snake") => boolean,
): string | undefined {
  const toLetters = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, "").toLowerCase();
  const near = [...keys].find((key) => [key, key.replace(/^.*\//, "")].some((it) => toLetters(it) === toLetters(name)));
  const lowerStyle = name.includes("_") ? "snake" : "camel";
  const style = /^\p{Lu}/u.test(name) ? "pascal" : lowerStyle;
  if (!near) return undefined;
  return `The key is ${JSON.stringify(near)}. Read that${wouldHelp(style) ? `, or add with { key: "${style}" }` : ""}.`;
}
