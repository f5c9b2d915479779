import { dirname } from "node:path";
import { settingsAt } from "./attributes";
import { applyEdits, type Edit, type Edited, type SourceMap } from "./emit/edits";
import { membersOf, type Glob } from "./emit/members";
import { createRelativePath } from "./emit/request";
import type { ScriptGlob } from "./emit/script";
import type { ScriptTarget } from "./emit/script-file";
import type { StyleGlob } from "./emit/stylesheet";
import { at, globError, Problem } from "./errors";
import type { Host, RequestKind } from "./host";
import { isSass, isScript, type Language, type ScriptLanguage, type StyleLanguage } from "./language";
import { located, positionOf } from "./location";
import { findMatches } from "./match/find";
import type { Query } from "./match/query";
import { createTypeScriptSpelling } from "./match/typescript-spelling";
import type { Options } from "./options";
import { blockInPlace, componentBlocks } from "./scan/component";
import { mayHoldGlob } from "./scan/quick";
import type { GlobSite, ScriptSite, StyleSite } from "./scan/sites";
import { parseSpecifier } from "./scan/specifier";
import type { Task } from "./task";

export interface Input extends ScriptTarget {
  source: string;
  file: string;
  language: Language;
  /** The map that came with the source. */
  map?: SourceMap | string;
  /** Record what each glob passed over, and why. */
  explain?: boolean;
}

export interface Expansion extends Edited {
  globs: (ScriptGlob | StyleGlob)[];
}

interface Job extends Input {
  options: Options;
  host: Host;
}

/** The pipeline: scan, match, emit. It gives nothing for a file without globs. */
export function* expandSource(input: Input, options: Options, host: Host): Task<Expansion | undefined> {
  const job = { ...input, options, host };
  const { source, file } = input;
  const parts = componentBlocks(source, file)?.map((block) => {
    return { ...job, source: blockInPlace(source, block), language: block.language, isBlock: true };
  });
  let globs: Expansion["globs"] = [];
  let edits: Edit[] = [];
  try {
    for (const part of parts?.filter((it) => mayHoldGlob(it.source, it.language, options.directories)) ?? [job]) {
      const { language } = part;
      const [found, made] = yield* isScript(language) ? expandScript(part, language) : expandStylesheet(part, language);
      [globs, edits] = [globs.concat(found), edits.concat(made)];
    }
    return globs.length > 0 ? { ...applyEdits(source, edits, file), globs } : undefined;
  } catch (error) {
    throw error instanceof Problem && error.site ? globError(describe(job, error.site, error.message)) : error;
  }
}

function* expandScript(job: Job, language: ScriptLanguage): Task<[ScriptGlob[], Edit[]]> {
  const { scanScript } = require("./scan/script") as typeof import("./scan/script");
  const scan = scanScript(job.source, language, job.options.directories);
  if (!scan) return [[], []];
  const imported = new Set(scan.sites.filter(({ form }) => form !== "accept").map(({ specifier }) => specifier));
  const globs: Glob<ScriptSite>[] = [];
  for (const site of scan.sites) {
    const kind = site.form.endsWith("require") ? "commonjs" : "esm";
    // The import of the same glob has said it already.
    const mayBeEmpty = site.form === "accept" && imported.has(site.specifier);
    const glob = yield* at(site, () => matchSite(site, kind, mayBeEmpty, job));
    if (glob) globs.push(glob);
  }
  if (globs.length === 0) return [[], []];
  const { emitScript } = require("./emit/script") as typeof import("./emit/script");
  return [globs, yield* emitScript(job.source, scan, globs, job)];
}

function* expandStylesheet(job: Job, language: StyleLanguage): Task<[StyleGlob[], Edit[]]> {
  const { scanStylesheet } = require("./scan/stylesheet") as typeof import("./scan/stylesheet");
  const rules = scanStylesheet(job.source, language);
  const globs: StyleGlob[] = [];
  for (const site of rules.flatMap(({ targets }) => targets.filter(({ isGlob }) => isGlob))) {
    const glob = yield* at(site, () => matchSite(site, language, /\boptional\b/.test(site.rule.lessOptions), job));
    if (glob) globs.push({ ...glob, defaults: yield* at(site, () => defaultsOf(glob, language, job)) });
  }
  if (globs.length === 0) return [[], []];
  const { emitStylesheet } = require("./emit/stylesheet") as typeof import("./emit/stylesheet");
  return [globs, yield* emitStylesheet(job.source, language, rules, globs)];
}

function* matchSite<Site extends ScriptSite | StyleSite>(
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
function* defaultsOf(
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

function describe({ source, file, map }: Job, site: GlobSite, message: string): string {
  return located(file, positionOf(source, site.at, map), site, message);
}
