import { withoutExtension } from "../../../model/files/paths";
import type { Match } from "../../../model/glob";
import { once } from "../../../model/memo";
import type { Options } from "../../../model/options";

type Compare = (a: string, b: string) => number;

const getNaturalCollator = once(() => new Intl.Collator("en", { numeric: true }));

function byCodeUnits(a: string, b: string): number {
  if (a === b) return 0;
  return a < b ? -1 : 1;
}

// The locale is fixed, because order decides the CSS cascade.
const ORDERS: Record<string, Compare> = {
  codepoint: byCodeUnits,
  locale: (a, b) => comparePlainNames(a, b) ?? (a.localeCompare(b, "en") || byCodeUnits(a, b)),
  natural: (a, b) => getNaturalCollator().compare(a, b) || byCodeUnits(a, b),
};

/** A user's comparator runs later, on members. They get the default order here, which then decides its ties. */
export function sortMatches(matches: Match[], sort: Options["sort"]): Match[] {
  if (sort === "cascade") return matches.toSorted((a, b) => compareNameByName(a.subpath, b.subpath));
  const compare = ORDERS[typeof sort === "string" ? sort : "locale"];
  return matches.toSorted((a, b) => compare(a.matched, b.matched));
}

/** A block comes before its modifiers: `icon.scss`, `icon--pager.scss`, `button/…`, `button-group/…`. */
function compareNameByName(a: string, b: string): number {
  const namesA = withoutExtension(a).split("/");
  const namesB = withoutExtension(b).split("/");
  for (let at = 0; at < namesA.length; at++) {
    const isFileA = at === namesA.length - 1;
    const isFileB = at === namesB.length - 1;
    if (isFileA !== isFileB) return isFileA ? -1 : 1;
    const order = ORDERS.natural(namesA[at], namesB[at]);
    if (order) return order;
  }
  return ORDERS.natural(a, b);
}

/** The usual characters of a path, in the collator's order. A capital has the rank of its small letter. */
const RANKS = new Uint8Array(128);
[..." _-,!.()[]@/&+=~$0123456789abcdefghijklmnopqrstuvwxyz"].forEach((char, index) => {
  RANKS[char.charCodeAt(0)] = index + 1;
  RANKS[char.toUpperCase().charCodeAt(0)] = index + 1;
});

/**
 * What `localeCompare(…, "en")` gives, or nothing at a character that has no rank. The first call of that method takes
 * about 10 ms, a fifth of all that a small project needs.
 */
function comparePlainNames(a: string, b: string): number | undefined {
  let at = 0;
  const shorter = Math.min(a.length, b.length);
  while (at < shorter && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  for (let byCase = 0; ; at++) {
    const charA = a.charCodeAt(at);
    const charB = b.charCodeAt(at);
    const rankA = at < a.length ? RANKS[charA] : -1;
    const rankB = at < b.length ? RANKS[charB] : -1;
    if (!rankA || !rankB) return undefined;
    if (rankA !== rankB) return rankA - rankB;
    if (rankA < 0) return byCase;
    // Case counts only between names that are otherwise equal, and the small letter comes first.
    byCase ||= charB - charA;
  }
}
