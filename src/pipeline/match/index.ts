/* Match: a site to its files, in order and with their keys and requests. */

import { dirname } from "node:path";
import { settingsAt } from "../../model/attributes";
import { Problem } from "../../model/errors";
import type { Glob, Match, Member } from "../../model/glob";
import type { RequestKind } from "../../model/host";
import type { Job } from "../../model/job";
import { isScript } from "../../model/language";
import { describe } from "../../model/location";
import { memo } from "../../model/memo";
import type { ScriptSite, StyleSite } from "../../model/sites";
import type { Task } from "../../model/task";
import { createRelativePath } from "../syntax/request";
import { parseSpecifier } from "../syntax/specifier";
import { findMatches } from "./find";
import { membersOf } from "./members";
import { createTypeScriptSpelling } from "./members/typescript-spelling";
import type { Query } from "./query";

/** The files of a site, or nothing if it turns out to be an ordinary request. */
export function* matchSite<Site extends ScriptSite | StyleSite>(
  site: Site,
  kind: RequestKind,
  mayBeEmpty: boolean,
  job: Job,
): Task<Glob<Site> | undefined> {
  const { host, language } = job;
  const specifier = parseSpecifier(site.specifier);
  const settings = settingsAt(site, job.options);
  const skipped = job.explain ? [] : undefined;
  const isImportRule = "rule" in site && site.rule.keyword === "import";
  const query: Query = { pattern: specifier.pattern, importer: job.file, kind, isImportRule, settings, host, skipped };
  const found = yield* findMatches(query);
  if (!found) return undefined;

  const { matches, ...place } = found;
  const glob = { ...place, site, specifier, language, settings, skipped };
  const members = sharedMembers(matches, glob, kind, job);

  if (members.length === 0 && !mayBeEmpty && settings.empty !== "ignore") {
    if (settings.empty === "error") throw new Problem(noMatch(glob));
    host.warn(describe(job, site, noMatch(glob)));
  }
  return { ...glob, members };
}

const made = new WeakMap<Match[], Map<string, Member[]>>();

/** Scripts in one folder that write the same glob get the same members, unless a function has a say in them. */
function sharedMembers(matches: Match[], glob: Omit<Glob, "members">, kind: RequestKind, job: Job): Member[] {
  const context = dirname(job.file);
  const make = (): Member[] => {
    const relativePath = createRelativePath(context);
    const spell = job.typeChecked ? createTypeScriptSpelling(job.host.resolver(kind), job.host) : undefined;
    return membersOf(matches, glob, spell ? (file) => relativePath(spell(file)) : relativePath);
  };
  const { key, shape, filter, sort } = glob.settings;
  if (!isScript(job.language) || job.typeChecked || [key, filter, sort].some((it) => typeof it === "function"))
    return make();
  return memo(
    memo(made, matches, () => new Map()),
    [context, key, shape, glob.site.specifier].join("\0"),
    make,
  );
}

function noMatch({ base, folders, baseExists }: Omit<Glob, "members">): string {
  const where = baseExists
    ? `no file matches in ${folders.join(" or ")}`
    : `no file matches, because ${JSON.stringify(base)} leads to no folder${folders.length ? ` (tried ${folders.join(", ")})` : ""}`;
  return `${where}. Check the pattern, or set empty: "ignore" if that is expected.`;
}
