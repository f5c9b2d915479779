import { toShortPath } from "../model/files/paths";
import { toPublicEntry, type Skip } from "../model/glob";
import { getPosition } from "../model/location";
import type { Entry } from "../model/options";
import type { ExpandedFile } from "./project";

export interface Listing {
  pattern: string;
  line: number;
  column: number;
  /** The folders that the base led to. */
  bases: string[];
  matches: Entry[];
  /** In a glob with a variable: the matches that each text of the template chooses. */
  groups?: { pattern: string; matches: Entry[] }[];
  skipped: Skip[];
}

export function listGlobs({ source, expansion }: ExpandedFile): Listing[] {
  return (expansion?.globs ?? []).map(({ site, folders, members, choices, skipped }) => ({
    pattern: site.specifier,
    ...getPosition(source, site.at),
    bases: folders,
    matches: members.map(toPublicEntry),
    groups: choices && Array.from(choices, ([pattern, it]) => ({ pattern, matches: it.members.map(toPublicEntry) })),
    skipped: listSkipped(skipped, members),
  }));
}

/** The search may skip a file twice, or skip it as a folder and still find it as that folder's index file. */
export function listSkipped(skipped: Skip[] | undefined, members: Entry[]): Skip[] {
  const reasons = new Map(skipped?.map((skip) => [skip.file, skip]));
  for (const { file } of members) reasons.delete(file);
  return [...reasons.values()].sort((a, b) => (a.file < b.file ? -1 : 1));
}

export function printListings(file: string, listings: Listing[]): string {
  if (listings.length === 0) return `${toShortPath(file)} holds no glob.`;
  const blocks = listings.map(({ pattern, line, bases, matches, groups, skipped }) => {
    const lines = (groups ?? [{ pattern: "", matches }]).flatMap((group) =>
      group.matches.map(({ file }) => toShortPath(file) + (group.pattern && ` (for "${group.pattern}")`)),
    );
    return printFindings(`${toShortPath(file)}:${line} "${pattern}"`, bases, lines, skipped);
  });
  return blocks.join("\n\n");
}

export function printFindings(title: string, bases: string[], matches: string[], skipped: Skip[]): string {
  return [
    title,
    ...bases.map((base) => `  base     ${toShortPath(base)}`),
    ...matches.map((match) => `  match    ${match}`),
    ...(matches.length === 0 ? ["  no match"] : []),
    ...skipped.map((skip) => `  skipped  ${toShortPath(skip.file)} (${skip.reason})`),
  ].join("\n");
}
