import { dirname } from "node:path";
import { settingsAt } from "./attributes";
import { membersOf, type Glob } from "./emit/members";
import { createRelativePath } from "./emit/request";
import type { StyleGlob } from "./emit/stylesheet";
import { Problem } from "./errors";
import type { Job } from "./expand";
import type { RequestKind } from "./host";
import { isSass, type StyleLanguage } from "./language";
import { describe } from "./location";
import { findMatches } from "./match/find";
import type { Query } from "./match/query";
import { createTypeScriptSpelling } from "./match/typescript-spelling";
import type { ScriptSite, StyleSite } from "./scan/sites";
import { parseSpecifier } from "./scan/specifier";
import type { Task } from "./task";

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
  const relativePath = createRelativePath(dirname(job.file));
  const spell = job.typeChecked ? createTypeScriptSpelling(host.resolver(kind), host) : undefined;
  const members = membersOf(matches, glob, spell ? (file) => relativePath(spell(file)) : relativePath);

  if (members.length === 0 && !mayBeEmpty && settings.empty !== "ignore") {
    if (settings.empty === "error") throw new Problem(noMatch(glob));
    host.warn(describe(job, site, noMatch(glob)));
  }
  return { ...glob, members };
}

/** What each file of a rule with a `with` clause lets it set. */
export function* defaultsOf(
  { site, members, settings }: StyleGlob,
  kind: StyleLanguage,
  job: Job,
): Task<StyleGlob["defaults"]> {
  if (!isSass(kind) || !/\bwith\b/.test(site.clause)) return undefined;
  const { findSassDefaults } = require("./match/sass-defaults") as typeof import("./match/sass-defaults");
  const query: Query = { pattern: "", importer: job.file, kind, isImportRule: false, settings, host: job.host };
  const defaults: StyleGlob["defaults"] = new Map();
  for (const member of members) defaults.set(member, yield* findSassDefaults(member.file, query));
  return defaults;
}

function noMatch({ base, folders, baseExists }: Omit<Glob, "members">): string {
  const where = baseExists
    ? `no file matches in ${folders.join(" or ")}`
    : `no file matches, because ${JSON.stringify(base)} leads to no folder${folders.length ? ` (tried ${folders.join(", ")})` : ""}`;
  return `${where}. Check the pattern, or set empty: "ignore" if that is expected.`;
}
