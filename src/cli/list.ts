import { shortPath } from "../model/files/paths";
import { entryOf, type Skip } from "../model/glob";
import { positionOf } from "../model/location";
import type { Entry } from "../model/options";
import type { Opened } from "../shared/types/update";

export interface Listing {
  pattern: string;
  line: number;
  column: number;
  /** The folders that the base led to. */
  bases: string[];
  matches: Entry[];
  skipped: Skip[];
}

export function listGlobs({ source, expansion }: Opened): Listing[] {
  return (expansion?.globs ?? []).map(({ site, folders, members, skipped = [] }) => {
    // A file may be met twice, or be passed over one way and found another.
    const reasons = new Map(skipped.map((skip) => [skip.file, skip]));
    for (const { file } of members) reasons.delete(file);
    return {
      pattern: site.specifier,
      ...positionOf(source, site.at),
      bases: folders,
      matches: members.map(entryOf),
      skipped: [...reasons.values()].sort((a, b) => (a.file < b.file ? -1 : 1)),
    };
  });
}

export function printListings(file: string, listings: Listing[]): string {
  if (listings.length === 0) return `${shortPath(file)} holds no glob.`;
  const blocks = listings.map(({ pattern, line, bases, matches, skipped }) => [
    `${shortPath(file)}:${line} "${pattern}"`,
    ...bases.map((base) => `  base     ${shortPath(base)}`),
    ...matches.map((match) => `  match    ${shortPath(match.file)}`),
    ...(matches.length === 0 ? ["  no match"] : []),
    ...skipped.map((skip) => `  skipped  ${shortPath(skip.file)} (${skip.reason})`),
  ]);
  return blocks.map((lines) => lines.join("\n")).join("\n\n");
}
