/* From what a search found to a glob with its members. */

import type { Glob, Specifier } from "../../model/glob";
import type { GlobSite, ScriptSite } from "../../model/sites";
import type { Task } from "../../model/task";
import { parseTemplate } from "../syntax/template";
import { findChoices, toSearchOfAll } from "./choices";
import type { GlobRequest, SearchResult } from "./glob-request";
import { createMembers } from "./members";
import { findPaths } from "./members/as-written";
import { without } from "./select/skip";

/** What to search for. A glob with a variable is one search for all of its values. */
export function toSearch(site: GlobSite, globRequest: GlobRequest): GlobRequest {
  const parts = getTemplateParts(site);
  return parts ? toSearchOfAll(parts, globRequest) : globRequest;
}

export function* createGlob<Site extends GlobSite>(
  site: Site,
  specifier: Specifier,
  found: SearchResult,
  globRequest: GlobRequest,
): Task<Glob<Site>> {
  const { language, settings, skipped } = globRequest;
  const { base, folders, baseExists, walked } = found;
  const glob: Glob<Site> = {
    base,
    folders,
    baseExists,
    walked,
    site,
    specifier,
    language,
    settings,
    skipped,
    members: [],
  };
  const parts = getTemplateParts(site);
  if (parts) {
    glob.specifier = parseTemplate(parts);
    glob.choices = yield* findChoices(parts, found, glob, globRequest);
    glob.members = [...glob.choices.values()].flatMap(({ members }) => members);
    return glob;
  }
  const { negated } = globRequest;
  const matches = negated
    ? without(found.matches, (it) => negated.has(it.realPath), 'left out by a "!" pattern', glob)
    : found.matches;
  if (matches.length < found.matches.length) glob.isNegated = true;
  glob.members = createMembers(matches, glob, yield* findPaths({ ...found, matches }, globRequest));
  return glob;
}

function getTemplateParts(site: GlobSite & Pick<ScriptSite, "template">): string[] | undefined {
  return site.template?.parts;
}
