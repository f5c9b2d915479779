import { Problem } from "../model/errors";
import type { Glob, Specifier, StyleGlob } from "../model/glob";
import type { RequestKind, Search } from "../model/host";
import { isSass, type StyleLanguage } from "../model/language";
import { formatMessage } from "../model/location";
import { getSiteSettings } from "../model/options/attributes";
import type { OutputCheck } from "../model/output";
import type { GlobSite, ScriptSite, StyleSite } from "../model/sites";
import type { Job } from "../model/source-file";
import type { Task } from "../model/task";
import { explainNoMatch, findMistakes, matchSite, type GlobRequest } from "./match";
import { createOutputCheck } from "./output-check";
import { findDefaultsByMember } from "./sass-defaults";
import { parseSpecifier } from "./syntax/specifier";

type SearchOutcome<Site extends GlobSite> = (Glob<Site> & Pick<StyleGlob, "defaults">) | undefined;

/** The files of a site in a job, or nothing if it turns out to be an ordinary request. */
export function* searchSite<Site extends ScriptSite | StyleSite>(
  site: Site,
  kind: RequestKind,
  mayBeEmpty: boolean,
  job: Job,
  negations?: OutputCheck["negations"],
): Task<SearchOutcome<Site>> {
  const { host } = job;
  const search = createSearch(site, kind, job, negations);
  const glob = yield* host.runSearch?.(search) ?? search.run(host);
  if (glob?.specifier.loaders && !host.target.isWebpack) {
    throw new Problem(
      `only webpack runs the loaders in "${glob.specifier.loaders}". Move them to a rule in its config.`,
    );
  }
  for (const warning of glob ? findMistakes(glob, host.disk) : []) host.warn(formatMessage(job, site, warning));
  const hasNoMatch = glob?.members.length === 0 && !glob.isNegated;
  if (hasNoMatch && !mayBeEmpty && glob.settings.empty !== "ignore") {
    const message = explainNoMatch(glob, host.disk);
    // A folder that was renamed would leave code that builds, and that crashes where it reads the value.
    const usual = !glob.baseExists && givesValue(site) ? "error" : "warn";
    if ((glob.settings.empty ?? usual) === "error") throw new Problem(message);
    host.warn(formatMessage(job, site, message));
  }
  return glob;
}

/** The tool that loads a stylesheet's target. Sass leaves `@import url()` to whoever gets its CSS. */
export function getStyleKind({ isInUrl }: StyleSite, { compiledAs, language }: Job): RequestKind {
  const compiler = compiledAs ?? (language as StyleLanguage);
  return isInUrl && isSass(compiler) ? "css" : compiler;
}

/** Whether code gets a value or exports from a site, and not only the effects of its files. */
function givesValue(site: ScriptSite | StyleSite): boolean {
  if ("rule" in site) return false;
  if (site.form === "require" || site.form === "dynamic") return !site.dropsResult;
  return site.form === "export-all" || site.bindings.length > 0;
}

/** A watcher may run the search again after its build has ended, so it must not hold on to the job's host. */
function createSearch<Site extends ScriptSite | StyleSite>(
  site: Site,
  kind: RequestKind,
  job: Job,
  negations: OutputCheck["negations"],
): Search<SearchOutcome<Site>> {
  const { source, map, place, file, rootFile, options, explain, isEntry } = job;
  const specifier = parseSpecifier(site.specifier);
  const request = createGlobRequest(site, kind, job);
  const negated = negations && new Set(negations.files);
  const checked = { source, file, map, place, rootFile, isEntry, options };
  return {
    name: `${place ?? file}:${site.at}:${site.specifier}`,
    run: (host) => findOutcome(site, specifier, { host, negated, skipped: explain ? [] : undefined, ...request }),
    summarize,
    toGlob: (glob) => glob,
    toOutputCheck: (glob) => glob && Object.assign(createOutputCheck(glob, kind, checked), { negations }),
  };
}

/** All of a site's request but the host. */
export function createGlobRequest(
  site: ScriptSite | StyleSite,
  kind: RequestKind,
  job: Job,
): Omit<GlobRequest, "host"> {
  const { file: importer, rootFile, language, typeChecked, options, isEntry } = job;
  const keyword = "rule" in site ? site.rule.keyword : undefined;
  // `@import-glob` keeps the order that postcss-import-ext-glob gives it.
  let settings = getSiteSettings(site, keyword === "import-glob" ? { sort: "codepoint", ...options } : options);
  // A barrel has no shape, so the option must not turn its names into a tree's.
  if ("form" in site && site.form === "export-all" && settings.shape) settings = { ...settings, shape: undefined };
  return {
    pattern: parseSpecifier(site.specifier).pattern,
    base: undefined,
    importer,
    rootFile,
    language,
    typeChecked,
    isEntry,
    kind,
    isImportRule: keyword === "import",
    settings,
    nextTool: job.host.nextTool(kind),
  };
}

function* findOutcome<Site extends ScriptSite | StyleSite>(
  site: Site,
  specifier: Specifier,
  globRequest: GlobRequest,
): Task<SearchOutcome<Site>> {
  const glob = yield* matchSite(site, specifier, globRequest);
  const isConfigured = isSass(globRequest.language) && "clause" in site && /\bwith\b|^,/.test(site.clause);
  if (!glob || !isConfigured) return glob;
  return { ...glob, defaults: yield* findDefaultsByMember(glob.members, globRequest) };
}

function summarize(glob: SearchOutcome<GlobSite>): string {
  if (!glob) return "";
  const files = glob.members.map(({ file, request, key }) => `${file}\0${request}\0${key}`);
  return (
    JSON.stringify([glob.base, glob.folders, glob.baseExists, glob.isNegated, [...(glob.defaults?.values() ?? [])]]) +
    files.join("\0")
  );
}
