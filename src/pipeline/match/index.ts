/* Match: from a site to its files, in order and with their keys and requests. */

import type { Glob, Specifier } from "../../model/glob";
import type { ScriptSite, StyleSite } from "../../model/sites";
import type { Task } from "../../model/task";
import { createGlob, toSearch } from "./create-glob";
import { findMatches } from "./find";
import type { GlobRequest } from "./glob-request";

export type { GlobRequest };
export { findSources } from "./files";
export { findMistakes } from "./mistakes";
export { findNamedFiles, matchNegation, toNegationSettings, type NegationMatch } from "./negation";
export { explainNoMatch } from "./no-match";
export { predictMembers } from "./predict";
export { findIgnored } from "./select/ignore";
export { without } from "./select/skip";
export { listSpelledFolders } from "./tree/closed-folders";

/** The files of a site, or nothing if it turns out to be an ordinary request. */
export function* matchSite<Site extends ScriptSite | StyleSite>(
  site: Site,
  specifier: Specifier,
  globRequest: GlobRequest,
): Task<Glob<Site> | undefined> {
  const found = yield* findMatches(toSearch(site, globRequest));
  return found && (yield* createGlob(site, specifier, found, globRequest));
}
