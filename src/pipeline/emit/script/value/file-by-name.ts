import { Problem } from "../../../../model/errors";
import type { GlobMember } from "../../../../model/glob";
import { levenshtein } from "../../../../model/libraries";
import { convertCase, getKey } from "../../../syntax/keys";

const lastPart = ({ match }: GlobMember): string => getKey(match, "", "name", false).replace(/^[^]*\//, "");

// The names that a file answers to, from the most exact to the least, so that `Card.js` and `card.js` can be told
// apart.
const SPELLINGS: ((member: GlobMember) => string[])[] = [
  (member) => [member.key],
  (member) => [lastPart(member)],
  (member) => [convertCase(lastPart(member), "camel"), convertCase(lastPart(member), "pascal")],
];

/** The file that a named import stands for. */
export function findFileByName(name: string, members: GlobMember[]): GlobMember {
  for (const spellings of SPELLINGS) {
    const [first, second] = members.filter((member) =>
      spellings(member).some((it) => it.normalize() === name.normalize()),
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
    `no matched file is named "${name}". ${listNearNames(name, members)}` +
      'To collect an export of that name from every file, add with { named: "exports" }.',
  );
}

function listNearNames(name: string, members: GlobMember[]): string {
  if (members.length === 0) return "The pattern matches no file at all. ";
  const { distance } = levenshtein();
  const style = /^\p{Lu}/u.test(name) ? "pascal" : "camel";
  const nearest = [...new Set(members.map((member) => convertCase(lastPart(member), style)))]
    .map((candidate) => ({ candidate, apart: distance(candidate.toLowerCase(), name.toLowerCase()) }))
    .sort((a, b) => a.apart - b.apart)
    .slice(0, 3);
  return `The nearest names are: ${nearest.map(({ candidate }) => candidate).join(", ")}. `;
}
