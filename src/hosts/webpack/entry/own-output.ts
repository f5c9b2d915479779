/* What the entries write may lie among their sources. It is no entry, and it must replace none of them. */

import { basename, dirname, join } from "node:path";
import { toComparable } from "../../../model/files/paths";
import type { Disk } from "../../../model/host";
import { memo } from "../../../model/memo";
import { hasBundlerMark } from "../../../model/output/evidence";
import { withoutQuery } from "../../../model/output/templates";
import { getKind } from "./descriptors";
import { isGlobbed, type GlobbedKey, type Member } from "./match";

const HASH = /\[(?:content|chunk|full)?hash(?::\d+)?\]/;

const listMembers = (keys: GlobbedKey[]): Member[] =>
  keys.flatMap(({ requests }) => requests.filter(isGlobbed).flatMap(({ members }) => members));

const stemOf = (file: string): string => basename(file).replace(/\..*/, "");

/**
 * The real paths of the matches that a template names for some entry, as `[name].min.js` does with `btn.min.js`. A match
 * that is all that its own entry has of its kind is a source.
 */
export function guessOutput(keys: GlobbedKey[], getTemplates: (key: string) => string[], folder: string): Set<string> {
  const members = listMembers(keys);
  const byPath = new Map(members.map((it) => [toComparable(it.entry.match.realPath), it]));
  const byFolder = new Map<string, string[]>();
  for (const path of byPath.keys()) memo(byFolder, dirname(path), () => []).push(path);
  const isAlone = createAloneTest(members);

  const guessed = new Set<string>();
  for (const globbed of keys) {
    const templates = getTemplates(globbed.key).map(withoutQuery);
    for (const name of new Set(listMembers([globbed]).map((it) => it.name))) {
      for (const template of templates) {
        const [head, tail] = template.split(HASH).map((part) => part.replaceAll("[name]", () => name));
        const start = toComparable(join(folder, head));
        const fits = (path: string): boolean =>
          path.startsWith(start) && path.endsWith(tail) && /^[\da-f]{4,}$/.test(path.slice(start.length, -tail.length));
        for (const path of tail === undefined ? [start] : (byFolder.get(dirname(`${start}x`))?.filter(fits) ?? [])) {
          const member = byPath.get(path);
          if (member && !(member.name === name && isAlone(member))) guessed.add(member.entry.match.realPath);
        }
      }
    }
  }
  return guessed;
}

function createAloneTest(members: Member[]): (member: Member) => boolean {
  const counts = new Map<string, number>();
  const groupOf = ({ name, entry }: Member): string => `${name}\0${getKind(entry.file)}`;
  for (const member of members) counts.set(groupOf(member), (counts.get(groupOf(member)) ?? 0) + 1);
  return (member) => counts.get(groupOf(member)) === 1;
}

export function withoutFiles(keys: GlobbedKey[], files: Set<string>): GlobbedKey[] {
  const isKept = ({ entry }: Member): boolean => !files.has(entry.match.realPath);
  return keys.map(({ key, requests }) => ({
    key,
    requests: requests.map((it) => (isGlobbed(it) ? { ...it, members: it.members.filter(isKept) } : it)),
  }));
}

/**
 * Returns a test for a file that the entry `writer` is about to write, and that a glob has found: is it a source, and not
 * what an earlier run left there? In doubt it is, since an error does less harm than a lost file.
 */
export function createSourceTest(
  keys: GlobbedKey[],
  disk: Disk,
): (file: string, writer: string | undefined) => boolean {
  const byName = new Map<string | undefined, string[]>();
  for (const { name, entry } of listMembers(keys)) memo(byName, name, () => []).push(entry.match.realPath);
  return (file, writer) => {
    const own = byName.get(writer) ?? [];
    const others = own.filter((it) => it !== file && getKind(it) === getKind(file));
    if (own.includes(file) && others.length === 0) return true;
    // `btn.min.js` beside `btn.js`, or `btn.css` beside `btn.scss`.
    const isDerived =
      getKind(file) !== "script" || others.some((it) => stemOf(it) === stemOf(file) && /\..*\./.test(basename(file)));
    return !isDerived && !hasBundlerMark(file, disk) && !isMinified(disk.read(file) ?? "");
  };
}

/** A minifier ends a file with no line break, and leaves no space that a statement can do without. */
function isMinified(text: string): boolean {
  const code = text.replace(/^\/\*![^]*?\*\/\n|\n\/\/# sourceMappingURL=.*$/g, "");
  return !/\n$|^export |\b(?:import|from) [{"'*]|; (?:export|import) /.test(code);
}
