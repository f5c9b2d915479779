import { getStem, type Glob, type GlobMember } from "../../../model/glob";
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
export function assignNamespaces(uses: StyleSite[], globs: Glob<StyleSite>[]): Map<GlobMember, string> {
  const expanded = new Set(globs.map(({ site }) => site));
  const taken = new Set(
    uses
      .filter((site) => !expanded.has(site))
      .map((site) => parseClause(site.clause).as ?? getDefaultNamespace(site.specifier)),
  );
  const free = createNamer(taken).name;
  const namespaces = new Map<GlobMember, string>();
  const unnamed: GlobMember[] = [];
  for (const { site, members } of globs) {
    const { as } = parseClause(site.clause);
    members.forEach((member, index) => {
      if (as === undefined) unnamed.push(member);
      else namespaces.set(member, as === "*" ? as : free(as + index));
    });
  }

  // A matched folder goes by its own name, as it does in `@use "cards"`.
  const own = (member: GlobMember): string => getDefaultNamespace(member.match.matched);
  const claims = new Map<string, number>();
  for (const member of unnamed) claims.set(own(member), (claims.get(own(member)) ?? 0) + 1);
  for (const member of unnamed) {
    const name = own(member);
    if (claims.get(name) === 1 && SASS_IDENTIFIER.test(name) && !taken.has(name)) namespaces.set(member, free(name));
  }
  for (const member of unnamed)
    if (!namespaces.has(member)) namespaces.set(member, free(createNamespaceFromPath(member)));
  return namespaces;
}

/** `x/_index.scss` gives `x`, `old/_button.scss` gives `old-button`, and `01-base.scss` gives `_01-base`. */
function createNamespaceFromPath({ match }: GlobMember): string {
  const name = getStem(match)
    .replace(/(^|\/)_/g, "$1")
    .replace(/\/index$/, "")
    .replace(/[^\w\u0080-\uffff-]+/g, "-");
  return SASS_IDENTIFIER.test(name) ? name : `_${name}`;
}
