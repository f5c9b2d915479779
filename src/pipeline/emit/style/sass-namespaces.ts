import { getStem, type Glob, type GlobEntry } from "../../../model/glob";
import type { StyleSite } from "../../../model/sites";
import { parseClause } from "../../syntax/sass-clause";
import { createNamer } from "../names";

const FOLDERS_SCHEME_AND_UNDERSCORE = /^(?:[^]*\/|(?:sass|pkg):)?_?/;

const SASS_IDENTIFIER = /^(?:--|-?[a-z_\u0080-\uffff])[\w\u0080-\uffff-]*$/i;

/** The namespace that Sass derives from a URL. */
export function getDefaultNamespace(url: string): string {
  return url.replace(FOLDERS_SCHEME_AND_UNDERSCORE, "").replace(/\.[^]*/, "");
}

/**
 * A namespace for each match of a stylesheet's `@use` globs. None clashes with another, or with that of a hand-written
 * `@use`.
 */
export function assignNamespaces(uses: StyleSite[], globs: Glob<StyleSite>[]): Map<GlobEntry, string> {
  const expanded = new Set(globs.map(({ site }) => site));
  const taken = new Set(
    uses
      .filter((site) => !expanded.has(site))
      .map((site) => parseClause(site.clause).as ?? getDefaultNamespace(site.specifier)),
  );
  const free = createNamer(taken).name;
  const namespaces = new Map<GlobEntry, string>();
  const unnamed: GlobEntry[] = [];
  for (const { site, entries } of globs) {
    const { as } = parseClause(site.clause);
    entries.forEach((entry, index) => {
      if (as === undefined) unnamed.push(entry);
      else namespaces.set(entry, as === "*" ? as : free(as + index));
    });
  }

  // A matched folder goes by its own name, as it does in `@use "cards"`.
  const own = (entry: GlobEntry): string => getDefaultNamespace(entry.match.matched);
  const claims = new Map<string, number>();
  for (const entry of unnamed) claims.set(own(entry), (claims.get(own(entry)) ?? 0) + 1);
  for (const entry of unnamed) {
    const name = own(entry);
    if (claims.get(name) === 1 && SASS_IDENTIFIER.test(name) && !taken.has(name)) namespaces.set(entry, free(name));
  }
  for (const entry of unnamed) if (!namespaces.has(entry)) namespaces.set(entry, free(createNamespaceFromPath(entry)));
  return namespaces;
}

/** `x/_index.scss` gives `x`, `old/_button.scss` gives `old-button`, and `01-base.scss` gives `_01-base`. */
function createNamespaceFromPath({ match }: GlobEntry): string {
  const name = getStem(match)
    .replace(/(^|\/)_/g, "$1")
    .replace(/\/index$/, "")
    .replace(/[^\w\u0080-\uffff-]+/g, "-");
  return SASS_IDENTIFIER.test(name) ? name : `_${name}`;
}
