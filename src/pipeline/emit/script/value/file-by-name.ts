import { Problem } from "../../../../model/errors";
import type { GlobEntry } from "../../../../model/glob";
import { levenshtein } from "../../../../model/libraries";
import { convertCase, getKey } from "../../../syntax/keys";

const lastPart = ({ match }: GlobEntry): string => getKey(match, "", "name", false).replace(/^[^]*\//, "");

// The names that a file answers to, from the most exact to the least, so that `Card.js` and `card.js` can be told
// apart.
const SPELLINGS: ((entry: GlobEntry) => string[])[] = [
  (entry) => [entry.key],
  (entry) => [lastPart(entry)],
  (entry) => [convertCase(lastPart(entry), "camel"), convertCase(lastPart(entry), "pascal")],
];

/** The file that a named import stands for. */
export function findFileByName(name: string, entries: GlobEntry[]): GlobEntry {
  for (const spellings of SPELLINGS) {
    const [first, second] = entries.filter((entry) =>
      spellings(entry).some((it) => it.normalize() === name.normalize()),
    );
    if (second) {
      throw new Problem(
        `"${name}" could be ${first.file} or ${second.file}. Rename one, narrow the pattern, ` +
          `or import it by its key: { ${JSON.stringify(first.key)} as ${name} }.`,
      );
    }
    if (first) return first;
  }
  throw new Problem(
    `no matched file is named "${name}". ${listNearNames(name, entries)}` +
      'To collect an export of that name from every file, add with { named: "exports" }.',
  );
}

function listNearNames(name: string, entries: GlobEntry[]): string {
  if (entries.length === 0) return "The pattern matches no file at all. ";
  const { distance } = levenshtein();
  const style = /^\p{Lu}/u.test(name) ? "pascal" : "camel";
  const nearest = [...new Set(entries.map((entry) => convertCase(lastPart(entry), style)))]
    .map((candidate) => ({ candidate, apart: distance(candidate.toLowerCase(), name.toLowerCase()) }))
    .sort((a, b) => a.apart - b.apart)
    .slice(0, 3);
  return `The nearest names are: ${nearest.map(({ candidate }) => candidate).join(", ")}. `;
}
