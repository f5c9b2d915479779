import { Problem } from "../model/errors";
import type { Glob, StyleGlob } from "../model/glob";
import type { RequestKind, Search } from "../model/host";
import { isSass } from "../model/language";
import { describe } from "../model/location";
import { findAttributeWarnings, settingsAt } from "../model/options/attributes";
import type { OutputCheck } from "../model/output";
import type { GlobSite, ScriptSite, StyleSite } from "../model/sites";
import type { Job } from "../model/source-file";
import { wait, type Task } from "../model/task";
import type { Query } from "./match";
import { matcher, sassDefaults } from "./stages";
import { parseSpecifier } from "./syntax/specifier";

type Outcome<Site extends GlobSite> = (Glob<Site> & Pick<StyleGlob, "defaults">) | undefined;

/** The files of a site in a job, or nothing if it turns out to be an ordinary request. */
export function* searchSite<Site extends ScriptSite | StyleSite>(
  site: Site,
  kind: RequestKind,
  mayBeEmpty: boolean,
  job: Job,
): Task<Outcome<Site>> {
  const { host } = job;
  const search = createSearch(site, kind, job);
  const glob = yield* host.runSearch?.(search) ?? search.run(host);
  if (glob?.specifier.loaders && job.outsideWebpack) {
    throw new Problem(
      `only webpack runs the loaders in "${glob.specifier.loaders}". Move them to a rule in its config.`,
    );
  }
  for (const warning of glob ? findAttributeWarnings(site) : []) host.warn(describe(job, site, warning));
  if (glob && host.checkOutput) yield* wait(host.checkOutput(outputCheckOf(glob, job)));
  if (glob?.members.length === 0 && !mayBeEmpty && glob.settings.empty !== "ignore") {
    const message = matcher().explainNoMatch(glob, host.disk);
    if (glob.settings.empty === "error") throw new Problem(message);
    host.warn(describe(job, site, message));
  }
  return glob;
}

/** Most checks are dropped unread, so the costly fields are computed on demand. */
function outputCheckOf(glob: Glob, { source, file, map }: Job): OutputCheck {
  const { site, base, folders, namedFolders, doubtful = [], members } = glob;
  return {
    importer: file,
    base,
    folders,
    namedFolders,
    doubtful,
    get location() {
      return describe({ source, file, map }, site, "");
    },
    get matched() {
      return members.map((it) => it.file);
    },
  };
}

/** A watcher may run the search again after its build has ended, so it must not hold on to the job's host. */
function createSearch<Site extends ScriptSite | StyleSite>(
  site: Site,
  kind: RequestKind,
  job: Job,
): Search<Outcome<Site>> {
  const { file: importer, entry, language, typeChecked, options, explain } = job;
  const keyword = "rule" in site ? site.rule.keyword : undefined;
  // `@import-glob` keeps the order that postcss-import-ext-glob gives it.
  const settings = settingsAt(site, keyword === "import-glob" ? { sort: "codepoint", ...options } : options);
  const { pattern } = parseSpecifier(site.specifier);
  const follower = job.host.follower(kind);
  const query = {
    pattern,
    importer,
    entry,
    language,
    typeChecked,
    kind,
    isImportRule: keyword === "import",
    settings,
    follower,
  };
  return {
    name: `${importer}:${site.at}:${site.specifier}`,
    run: (host) => findOutcome(site, { ...query, host, skipped: explain ? [] : undefined }),
    summarize,
  };
}

function* findOutcome<Site extends ScriptSite | StyleSite>(site: Site, query: Query): Task<Outcome<Site>> {
  const glob = yield* matcher().matchSite(site, query);
  const isConfigured = isSass(query.language) && "clause" in site && /\bwith\b|^,/.test(site.clause);
  if (!glob || !isConfigured) return glob;
  return { ...glob, defaults: yield* sassDefaults().defaultsOf(glob.members, query) };
}

function summarize(glob: Outcome<GlobSite>): string {
  if (!glob) return "";
  const files = glob.members.map(({ file, request, key }) => `${file}\0${request}\0${key}`);
  return (
    JSON.stringify([glob.base, glob.folders, glob.baseExists, glob.doubtful, [...(glob.defaults?.values() ?? [])]]) +
    files.join("\0")
  );
}
