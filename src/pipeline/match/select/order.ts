import type { Match } from "../../../model/glob";
import type { Options } from "../../../model/options";

type Compare = (a: string, b: string) => number;

const byCodeUnits: Compare = (a, b) => (a < b ? -1 : a > b ? 1 : 0);
let natural: Intl.Collator | undefined;

// The locale is fixed, because order decides the CSS cascade.
const ORDERS: Record<string, Compare> = {
  codepoint: byCodeUnits,
  locale: (a, b) => a.localeCompare(b, "en") || byCodeUnits(a, b),
  natural: (a, b) => (natural ??= new Intl.Collator("en", { numeric: true })).compare(a, b) || byCodeUnits(a, b),
};

/** A comparator runs later, on entries; its ties keep the default order. */
export function sortMatches(matches: Match[], sort: Options["sort"]): Match[] {
  const compare = ORDERS[typeof sort === "string" ? sort : "locale"];
  return matches.toSorted((a, b) => compare(a.matched, b.matched));
}
