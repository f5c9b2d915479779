import { Problem } from "../../../../model/errors";
import type { Glob, GlobMember } from "../../../../model/glob";
import { levenshtein } from "../../../../model/libraries";
import { convertCase, getKey } from "../../../syntax/keys";

type NameOf = (member: GlobMember) => string;

const getLastPart = (path: string): string => path.replace(/^[^]*\//, "");
const getFileName: NameOf = ({ match }) => getLastPart(getKey(match, "", "name", false));
const getKeyName: NameOf = ({ key }) => getLastPart(key);

/** The names that a file answers to, from the most exact to the least, so that `Card.js` and `card.js` can be told apart. */
function listSpellings(names: NameOf[]): ((member: GlobMember) => string[])[] {
  return [
    (member) => [member.key],
    ...names.flatMap((nameOf) => [
      (member: GlobMember) => [nameOf(member)],
      (member: GlobMember) => [convertCase(nameOf(member), "camel"), convertCase(nameOf(member), "pascal")],
    ]),
  ];
}

/** The file that a named import stands for. */
export function findFileByName(name: string, { members, settings }: Glob): GlobMember {
  // Under `*/common.json`, all files have one name, and only the key tells them apart.
  const names = settings.key === "wildcard" ? [getKeyName, getFileName] : [getFileName];
  for (const spellings of listSpellings(names)) {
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
    `no matched file is named "${name}". ${listNearNames(name, members, names[0])}` +
      'To collect an export of that name from every file, add with { named: "exports" }.',
  );
}

function listNearNames(name: string, members: GlobMember[], nameOf: NameOf): string {
  if (members.length === 0) return "The pattern matches no file at all. ";
  const { distance } = levenshtein();
  const style = /^\p{Lu}/u.test(name) ? "pascal" : "camel";
  const nearest = [...new Set(members.map((member) => convertCase(nameOf(member), style)))]
    .map((candidate) => ({ candidate, apart: distance(candidate.toLowerCase(), name.toLowerCase()) }))
    .sort((a, b) => a.apart - b.apart)
    .slice(0, 3);
  return `The nearest names are: ${nearest.map(({ candidate }) => candidate).join(", ")}. `;
}
