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
  /** Whether Less could make this path of it. */
  fits(path: string): boolean;
}

/**
 * The templates of a source, and the source with each glob among them made a plain import. Less would not ask for a path
 * that ends in `.css`, and would paste an `(inline)` one. The matches get the options that were written.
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
      return { file, site, line: getPosition(source, site.at).line, fits: (path) => pattern.test(path) };
    });
  const edits = templates
    .filter(({ site }) => site.specifier.includes("*"))
    .map(({ site }): Edit => ({ start: site.rule.start, end: site.at, text: "@import (less) " }));
  return [templates, edits.length > 0 ? applyEdits(source, edits, file).code : source];
}

/** The template's rule for a path that Less made of it, on the template's line. Less applies the media query itself. */
export function printRule({ site, line }: InterpolatedImport, path: string): string {
  return `${"\n".repeat(line - 1)}@import ${site.rule.prelude} ${quoteString(path, "less", site.quote)};`;
}
