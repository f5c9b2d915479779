/* Globs that Less's variables make, as in `@import "@{dir}/*"`. Only Less knows what they stand for. */

import { escapeRegExp } from "../../model/files/paths";
import { getPosition } from "../../model/location";
import type { StyleSite } from "../../model/sites";
import { applyEdits, type Edit } from "../../pipeline/emit";
import { scanStylesheet } from "../../pipeline/scan";
import { quoteString } from "../../pipeline/syntax";

const VARIABLE = /@\{[\w-]+\}/g;

/** An import with a variable in it. */
export interface InterpolatedImport {
  file: string;
  line: number;
  site: StyleSite;
  /** Those of its stylesheet, whose negations hold for it. */
  allTargets: StyleSite[];
  /** Whether the variables could turn this import into `path`: `@{dir}/*` fits `parts/*`. */
  fits(path: string): boolean;
}

/**
 * Finds the imports with a variable in them, and rewrites each that has a `*` to `@import (less)`. Otherwise Less would
 * never ask a file manager for a path that ends in `.css`, and would paste an `(inline)` import as text. `printRule()`
 * puts the user's own options back. The negations that were kept for these imports are taken out.
 */
export function extractInterpolatedImports(
  source: string,
  file: string,
): [templates: InterpolatedImport[], source: string] {
  const sites = source.includes("@{") ? scanStylesheet(source, "less").flatMap(({ targets }) => targets) : [];
  const templates = sites
    .filter(({ specifier }) => specifier.includes("@{"))
    .map((site): InterpolatedImport => {
      const pattern = new RegExp(`^${site.specifier.split(VARIABLE).map(escapeRegExp).join(".*")}$`);
      return {
        file,
        site,
        allTargets: sites,
        line: getPosition(source, site.at).line,
        fits: (path) => pattern.test(path),
      };
    });
  const edits = templates
    .filter(({ site }) => site.specifier.includes("*"))
    .map(({ site }): Edit => ({ start: site.rule.start, end: site.at, text: "@import (less) " }));
  const negations = templates.length > 0 ? sites.filter(({ isNegation }) => isNegation) : [];
  for (const { rule } of negations) edits.push({ start: rule.start, end: rule.end, text: "" });
  return [templates, edits.length > 0 ? applyEdits(source, edits, file).code : source];
}

/**
 * The import as the user wrote it and on its own line, but with `path` for its specifier. Less adds the media query
 * itself.
 */
export function printRule({ site, line }: InterpolatedImport, path: string): string {
  return `${"\n".repeat(line - 1)}@import ${site.rule.prelude} ${quoteString(path, "less", site.quote)};`;
}
