/* Match: from a site to its files, in order and with their keys and requests. */

import type { Glob, Specifier } from "../../model/glob";
import type { ScriptSite, StyleSite } from "../../model/sites";
import type { Task } from "../../model/task";
import { parseTemplate } from "../syntax/template";
import { findChoices, toSearchOfAll } from "./choices";
import { createMembers } from "./members";
import { findPaths } from "./members/as-written";
import { findMatches } from "./find";
import type { GlobRequest } from "./glob-request";

export type { GlobRequest };
export { findSources } from "./files";
export { findMistakes } from "./mistakes";
export { explainNoMatch } from "./no-match";
export { without } from "./select/skip";

/** The files of a site, or nothing if it turns out to be an ordinary request. */
export function* matchSite<Site extends ScriptSite | StyleSite>(
  site: Site,
  specifier: Specifier,
  globRequest: GlobRequest,
): Task<Glob<Site> | undefined> {
  const { language, settings, skipped } = globRequest;
  const parts = "template" in site ? site.template?.parts : undefined;
  const found = yield* findMatches(parts ? toSearchOfAll(parts, globRequest) : globRequest);
  if (!found) return undefined;

  const { base, folders, baseExists, scope, matches } = found;
  const glob: Glob<Site> = {
    base,
    folders,
    baseExists,
    scope,
    site,
    specifier,
    language,
    settings,
    skipped,
    members: [],
  };
  if (parts) {
    glob.specifier = parseTemplate(parts);
    glob.choices = yield* findChoices(parts, found, glob, globRequest);
    glob.members = [...glob.choices.values()].flatMap(({ members }) => members);
    return glob;
  }
  glob.members = createMembers(matches, glob, yield* findPaths(found, globRequest));
  return glob;
}
