/* Match: from a site to its files, in order and with their keys and requests. */

import { dirname } from "node:path";
import type { Glob, GlobEntry, Match, Specifier } from "../../model/glob";
import { isScript } from "../../model/language";
import { memo } from "../../model/memo";
import type { ScriptSite, StyleSite } from "../../model/sites";
import type { Task } from "../../model/task";
import { createRelativePath } from "../syntax/request";
import { createEntries } from "./entries";
import { findPathsAsWritten, isFoundByNextTool } from "./entries/as-written";
import { findMatches } from "./find";
import type { GlobRequest } from "./glob-request";
import { createTypeScriptSpelling } from "./entries/typescript-spelling";

export type { GlobRequest };
export { findFiles } from "./files";
export { explainNoMatch } from "./no-match";

const made = new WeakMap<Match[], Map<string, GlobEntry[]>>();

/** The files of a site, or nothing if it turns out to be an ordinary request. */
export function* matchSite<Site extends ScriptSite | StyleSite>(
  site: Site,
  specifier: Specifier,
  globRequest: GlobRequest,
): Task<Glob<Site> | undefined> {
  const { importer: file, language, kind, typeChecked, settings, nextTool, host, skipped } = globRequest;
  const found = yield* findMatches(globRequest);
  if (!found) return undefined;

  const { base, folders, baseExists, namedFolders, doubtful, matches, foundBy } = found;
  const glob: Glob<Site> = {
    base,
    folders,
    baseExists,
    namedFolders,
    doubtful,
    site,
    specifier,
    language,
    settings,
    skipped,
    entries: [],
  };
  const asWritten = yield* findPathsAsWritten(found, globRequest);
  const make = (): GlobEntry[] => {
    const wayTo = createRelativePath(dirname(file));
    const spell = typeChecked ? createTypeScriptSpelling(host.resolver(kind), host.disk) : undefined;
    const relative = ({ file }: Match): string => (spell ? spell(wayTo(file), file) : wayTo(file));
    return createEntries(matches, glob, {
      relative,
      asWritten(match) {
        const written = asWritten(match);
        // A subpath of a package's `exports` is a name, and has no other spelling.
        const request = written && spell && !found.isExported ? spell(written, match.file) : written;
        if (!request || foundBy === "importer" || !nextTool.accepts) return request;
        return nextTool.accepts(request, relative(match), file) ? request : undefined;
      },
    });
  };

  // Scripts in one folder that write the same glob share their entries, unless a user's function decides keys, order or
  // filtering.
  const { key, shape, filter, sort } = settings;
  const isShared =
    found.isShared &&
    isScript(language) &&
    !typeChecked &&
    (foundBy === "importer" || isFoundByNextTool(found, globRequest)) &&
    ![key, filter, sort].some((it) => typeof it === "function");
  const shared = isShared && memo(made, matches, () => new Map<string, GlobEntry[]>());
  glob.entries = shared ? memo(shared, `${dirname(file)}\0${key}\0${shape}\0${site.specifier}`, make) : make();
  return glob;
}
