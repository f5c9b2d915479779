import { basename, dirname, extname } from "node:path";
import { climb } from "../../model/files/paths";
import type { Glob } from "../../model/glob";
import type { Disk } from "../../model/host";
import { levenshtein } from "../../model/libraries";
import { quotePattern } from "../syntax/template";
import { hintAtSpelling, probe } from "./mistakes";

const ALIAS_LIKE = /^(?:[@~$#]\/|[@$#][\w-]+\/)/;
const NEGATION = 'A leading "!" leaves no file out: use "ignore" for that.';
const LAST_EXTENSION = /(?<=[^/])\.(?:\w+|\{[\w,]+\})$/;

/** The message for a glob that matches nothing, with what is near. */
export function explainNoMatch(glob: Glob, disk: Disk): string {
  const { specifier, base, folders, baseExists } = glob;
  const where = baseExists
    ? `no file matches in ${folders.join(" or ")}`
    : `no file matches, because ${JSON.stringify(base)} leads to no folder${folders.length ? ` (tried ${folders.join(", ")})` : ""}`;
  const hintAtNear = baseExists ? hintAtFiles : hintAtBase;
  const hint = specifier.loaders === "!" ? NEGATION : (hintAtSpelling(glob, disk) ?? hintAtNear(glob, disk));
  return `${where}. ${hint ? `${hint} ` : ""}Check the pattern, or set empty: "ignore" if that is expected.`;
}

function hintAtFiles({ specifier, base, folders, settings }: Glob, disk: Disk): string | undefined {
  const rest = specifier.pattern.slice(base.length);
  const find = (pattern: string, options?: object): string[] =>
    (probe(folders, pattern, disk, options) ?? []).flatMap((item) => (item.isFolder ? [] : [item.subpath]));
  // The pattern is right, and its files were skipped.
  if (find(rest, { dot: settings.dot, nocase: settings.nocase }).length > 0) {
    return 'Its files are all skipped: "npx glob-import-loader list" says why.';
  }
  const [otherCase] = find(rest, { nocase: true });
  if (otherCase) return `${JSON.stringify(otherCase)} differs in letter case alone: set nocase to match it.`;

  const extensions = LAST_EXTENSION.test(rest) ? find(rest.replace(LAST_EXTENSION, ".*")).map((it) => extname(it)) : [];
  if (extensions.length > 0) return `There are ${[...new Set(extensions)].sort().slice(0, 5).join(", ")} files.`;
  const [deeper] = rest.includes("**") ? [] : find(`**/${rest}`);
  return deeper && `${JSON.stringify(deeper)} lies deeper: ${quotePattern(`${base}**/${rest}`)} matches it.`;
}

function hintAtBase({ base, folders }: Glob, disk: Disk): string | undefined {
  const { distance } = levenshtein();
  const written = base.split("/");
  for (const folder of folders) {
    const missing = [...climb(folder)].find((it) => disk.kindOf(dirname(it)) === "folder") ?? folder;
    const name = basename(missing);
    const at = written.lastIndexOf(name);
    const apart = (other: string): number => distance(other.toLowerCase(), name.toLowerCase());
    const names = at < 0 || name.length < 3 ? [] : disk.list(dirname(missing)).filter(({ kind }) => kind === "folder");
    const [nearest] = names.map((it) => it.name).sort((a, b) => apart(a) - apart(b));
    if (nearest && apart(nearest) <= (name.length > 4 ? 2 : 1)) {
      return `Did you mean ${JSON.stringify(written.with(at, nearest).join("/"))}?`;
    }
  }
  // If an alias `@` were defined, its target would stand in the tried folders in place of the `@`.
  const alias = ALIAS_LIKE.exec(base)?.[0];
  const isUndefined = alias && folders.every((it) => it.split(/[\\/]/).includes(alias.slice(0, -1)));
  return isUndefined ? `No alias, tsconfig path or package defines ${JSON.stringify(alias)}.` : undefined;
}
