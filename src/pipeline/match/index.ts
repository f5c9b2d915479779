/* Match: from a site to its files, in order and with their keys and requests. */

import { dirname } from "node:path";
import type { Glob, GlobEntry, Match, Specifier } from "../../model/glob";
import { isScript } from "../../model/language";
import { memo } from "../../model/memo";
import type { ScriptSite, StyleSite } from "../../model/sites";
import type { Task } from "../../model/task";
import { parseTemplate } from "../syntax/template";
import { findChoices, toSearchOfAll } from "./choices";
import { createEntries } from "./entries";
import { findPaths } from "./entries/as-written";
import { findMatches } from "./find";
import type { GlobRequest } from "./glob-request";

export type { GlobRequest };
export { findSources } from "./files";
export { findMistakes } from "./mistakes";
export { explainNoMatch } from "./no-match";

const made = new WeakMap<Match[], Map<string, GlobEntry[]>>();

/** The files of a site, or nothing if it turns out to be an ordinary request. */
export function* matchSite<Site extends ScriptSite | StyleSite>(
  site: Site,
  specifier: Specifier,
  globRequest: GlobRequest,
): Task<Glob<Site> | undefined> {
  const { importer: file, language, settings, host, skipped } = globRequest;
  const parts = "template" in site ? site.template?.parts : undefined;
  const searched = parts ? toSearchOfAll(parts, globRequest) : globRequest;
  const found = yield* findMatches(searched);
  if (!found) return undefined;

  const { base, folders, baseExists, scope, doubtful = [], matches } = found;
  // A sibling config that has not come by yet may write anywhere.
  const mayMeetOutput = scope && (found.isNearOutput || host.outputs?.().some((it) => it.hasSiblings));
  const nearOutput = mayMeetOutput ? { doubtful, ...scope, importer: host.disk.realPath(file) ?? file } : undefined;
  const glob: Glob<Site> = {
    base,
    folders,
    baseExists,
    nearOutput,
    site,
    specifier,
    language,
    settings,
    skipped,
    entries: [],
  };
  if (parts) {
    glob.specifier = { ...parseTemplate(parts), pattern: searched.pattern };
    glob.choices = yield* findChoices(parts, found, glob, globRequest);
    glob.entries = [...glob.choices.values()].flatMap(({ entries }) => entries);
    return glob;
  }
  const paths = yield* findPaths(found, globRequest);
  const make = (): GlobEntry[] => createEntries(matches, glob, paths);

  // Scripts in one folder that write the same glob share their entries, unless a user's function decides keys, order or
  // filtering.
  const { key, shape, filter, sort } = settings;
  const isShared =
    found.isShared &&
    isScript(language) &&
    paths.isUniform &&
    ![key, filter, sort].some((it) => typeof it === "function");
  const shared = isShared && memo(made, matches, () => new Map<string, GlobEntry[]>());
  glob.entries = shared ? memo(shared, `${dirname(file)}\0${key}\0${shape}\0${site.specifier}`, make) : make();
  return glob;
}
