import { toShortPath } from "../model/files/paths";
import { toPublicEntry, type Skip } from "../model/glob";
import { getPosition } from "../model/location";
import type { Entry } from "../model/options";
import type { ExpandedFile } from "../shared/types/update";

export interface Listing {
  pattern: string;
  line: number;
  column: number;
  /** The folders that the base led to. */
  bases: string[];
  matches: Entry[];
  skipped: Skip[];
}

export function listGlobs({ source, expansion }: ExpandedFile): Listing[] {
  return (expansion?.globs ?? []).map(({ site, folders, entries, skipped = [] }) => {
    // The search may skip a file twice, or skip it as a folder and still find it as that folder's index file.
    const reasons = new Map(skipped.map((skip) => [skip.file, skip]));
    for (const { file } of entries) reasons.delete(file);
    return {
      pattern: site.specifier,
      ...getPosition(source, site.at),
      bases: folders,
      matches: entries.map(toPublicEntry),
      skipped: [...reasons.values()].sort((a, b) => (a.file < b.file ? -1 : 1)),
    };
  });
}

export function printListings(file: string, listings: Listing[]): string {
  if (listings.length === 0) return `${toShortPath(file)} holds no glob.`;
  const blocks = listings.map(({ pattern, line, bases, matches, skipped }) => [
    `${toShortPath(file)}:${line} "${pattern}"`,
    ...bases.map((base) => `  base     ${toShortPath(base)}`),
    ...matches.map((match) => `  match    ${toShortPath(match.file)}`),
    ...(matches.length === 0 ? ["  no match"] : []),
    ...skipped.map((skip) => `  skipped  ${toShortPath(skip.file)} (${skip.reason})`),
  ]);
  return blocks.map((lines) => lines.join("\n")).join("\n\n");
}
