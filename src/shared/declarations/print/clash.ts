import type { GlobUse, TypeNeed } from "./type-needs";

/** The note for two or more needs that one declaration cannot meet. `outcome` says what they get in place of their types. */
export function describeClash(needs: TypeNeed[], outcome: string, respell: (use: GlobUse) => string): string {
  const [first, ...others] = needs.map(({ use }) => use);
  const more = others.length > 1 ? ` and ${others.length - 1} more` : "";
  const finding = `TypeScript cannot tell ${nameUse(first)} from ${nameUse(others[0])}${more}, so ${outcome}.`;

  // One glob may mean other files in another config, and no spelling changes that.
  const isAtFirst = (use: GlobUse): boolean => use.file === first.file && use.glob.site.at === first.glob.site.at;
  const elsewhere = [...new Set(others)].filter((use) => !isAtFirst(use));
  if (elsewhere.length === 0) return finding;
  const spellings = elsewhere.map((use) => `\n  ${use.location}: ${JSON.stringify(respell(use))}`);
  return `${finding} For exact types, write:${spellings.join("")}`;
}

export function nameUse({ glob, location }: GlobUse): string {
  return `"${glob.site.specifier}" at ${location}`;
}
