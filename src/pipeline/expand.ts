/* The pipeline: a source goes scan → match → emit, and never back. It knows no bundler, only a `Host`. */

import { globError, Problem, withSite } from "../model/errors";
import type { Glob, StyleGlob } from "../model/glob";
import type { Host, RequestKind } from "../model/host";
import { getLanguage, isScript, type ScriptLanguage, type StyleLanguage } from "../model/language";
import { formatMessage } from "../model/location";
import type { Options } from "../model/options";
import type { GlobSite, ScriptSite } from "../model/sites";
import type { Job, SourceFile } from "../model/source-file";
import type { Task } from "../model/task";
import { findFilesUsingThis } from "./called-files";
import { applyEdits, type Edit, type Edited } from "./emit/edits";
import { findComponentBlocks, isolateBlock } from "./scan/component";
import { mayHoldGlob } from "./scan/quick";
import { findLoneNegations } from "./lone-negations";
import { searchNegations } from "./negations";
import { getStyleKind, searchSite } from "./search";
import { emitScript, type ScriptGlob } from "./emit/script";
import { scanScript } from "./scan/script";
import { emitStylesheet } from "./emit/style";
import { scanStylesheet } from "./scan/style";
import { checkSpellable } from "./syntax/request";

export { createOutputCheck } from "./output-check";

export interface Expansion extends Edited {
  globs: (ScriptGlob | StyleGlob)[];
}

/** Gives nothing for a file without globs. Without a `language`, the file's name decides. */
export function* expandFile(
  input: Omit<SourceFile, "language"> & Partial<SourceFile>,
  options: Options,
  host: Host,
): Task<Expansion | undefined> {
  const { source, file, language = getLanguage(file) } = input;
  if (!language || !mayHoldGlob(source, language, options.directories)) return undefined;
  const job = { options, host, ...input, language };
  const globs: Expansion["globs"] = [];
  const edits: Edit[] = [];
  try {
    for (const part of splitIntoParts(job)) {
      const { language } = part;
      const [found, made] = yield* isScript(language) ? expandScript(part, language) : expandStylesheet(part, language);
      for (const glob of found) globs.push(glob);
      for (const edit of made) edits.push(edit);
    }
    return edits.length > 0 ? { globs, ...applyEdits(source, edits, file) } : undefined;
  } catch (error) {
    if (!(error instanceof Problem) || !error.site) throw error;
    const { onProblem, failed = [] } = input;
    const message = formatMessage(job, error.site, error.message);
    if (!onProblem) throw globError(message);
    // A mistake that the scan itself finds comes again.
    if (failed.includes(error.site.at)) return undefined;
    onProblem(message);
    return yield* expandFile({ ...input, failed: [...failed, error.site.at] }, options, host);
  }
}

/** The blocks of a component that may hold a glob, or else the file itself. */
function splitIntoParts(job: Job): Job[] {
  const { source, file, options } = job;
  const parts = findComponentBlocks(source, file)?.map((block) => {
    const isDocument = block.gaps !== undefined;
    return { ...job, source: isolateBlock(source, block), language: block.language, isBlock: true, isDocument };
  });
  return parts?.filter((it) => mayHoldGlob(it.source, it.language, options.directories)) ?? [job];
}

/**
 * The files that the globs of a script match, or nothing if it has none. It emits no code, and passes over a glob with
 * a mistake, which `expandFile()` reports.
 */
export function* findScriptMatches(
  { source, file }: Pick<SourceFile, "source" | "file">,
  options: Options,
  host: Host,
): Task<string[] | undefined> {
  const language = getLanguage(file);
  if (!language || !isScript(language) || !mayHoldGlob(source, language, options.directories)) return undefined;
  const globs: Glob[] = [];
  for (const job of splitIntoParts({ source, file, language, options, host })) {
    const scan = isScript(job.language) ? scanScript(job.source, job.language, options.directories) : undefined;
    const { found } = yield* tryEach(scan?.sites ?? [], (site) => searchSite(site, getRequestKind(site), true, job));
    globs.push(...found);
  }
  if (globs.length === 0) return undefined;
  const files = globs.flatMap(({ members }) => members.map(({ match }) => match.realPath));
  return [...new Set(files)];
}

function getRequestKind({ form }: ScriptSite): RequestKind {
  return form.endsWith("require") ? "commonjs" : "esm";
}

/** The files of a specifier that stands in no source, or nothing if it is an ordinary request. */
export function* expandSpecifier(
  specifier: string,
  input: Pick<SourceFile, "file" | "place" | "isEntry" | "explain">,
  options: Options,
  host: Host,
): Task<Glob | undefined> {
  const job: Job = { source: "", language: "js", options, host, ...input };
  const site: ScriptSite = {
    specifier,
    at: 0,
    start: 0,
    end: 0,
    quote: '"',
    form: "import",
    attributes: {},
    bindings: [],
    followsOpenStatement: false,
  };
  try {
    const glob = yield* searchSite(site, "esm", false, job);
    for (const { file, relativePath, isPlain } of glob?.members ?? [])
      if (!isPlain) checkSpellable(file, relativePath, "js");
    return glob;
  } catch (error) {
    throw error instanceof Problem ? globError(formatMessage(job, site, error.message)) : error;
  }
}

/**
 * The globs of the sites. A mistake is thrown only after the last search: a build with errors may still be written, and
 * must then know all matches.
 */
function* searchEach<Site extends GlobSite, Found>(
  sites: Site[],
  { failed }: Job,
  search: (site: Site) => Task<Found | undefined>,
): Task<Found[]> {
  const untried = sites.filter(({ at }) => !failed?.includes(at));
  const { found, problems } = yield* tryEach(untried, search);
  if (problems.length > 0) throw problems[0];
  return found;
}

function* tryEach<Site extends GlobSite, Found>(
  sites: Site[],
  search: (site: Site) => Task<Found | undefined>,
): Task<{ found: Found[]; problems: Problem[] }> {
  const found: Found[] = [];
  const problems: Problem[] = [];
  for (const site of sites) {
    try {
      const glob = yield* withSite(site, () => search(site));
      if (glob) found.push(glob);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      problems.push(error);
    }
  }
  return { found, problems };
}

function* expandScript(job: Job, language: ScriptLanguage): Task<[ScriptGlob[], Edit[]]> {
  const scan = scanScript(job.source, language, job.options.directories);
  if (!scan) return [[], []];
  for (const template of scan.computed)
    job.host.warn(
      formatMessage(job, template, `this request will fail when it runs, as a placeholder ${template.fault}.`),
    );
  const imported = new Set(scan.sites.filter(({ form }) => form !== "accept").map(({ specifier }) => specifier));
  const globs = yield* searchEach(scan.sites, job, function* (site) {
    // An `accept()` with no match needs no warning if the import of the same glob gives one.
    const mayBeEmpty = site.form === "accept" && imported.has(site.specifier);
    const glob = yield* searchSite(site, getRequestKind(site), mayBeEmpty, job);
    if (glob) glob.usingThis = yield* findFilesUsingThis(glob, scan, job);
    return glob;
  });
  if (globs.length === 0) return [[], []];
  return [globs, yield* emitScript(scan, globs, job)];
}

function* expandStylesheet(job: Job, language: StyleLanguage): Task<[StyleGlob[], Edit[]]> {
  const rules = scanStylesheet(job.source, language);
  const targets = rules.flatMap((rule) => rule.targets);
  const lone = yield* findLoneNegations(targets, language, job);
  const negations = yield* searchNegations(targets, job);
  const sites = targets.filter(({ isGlob, isNegation }) => isGlob && !isNegation);
  const globs = yield* searchEach(sites, job, (site) => {
    const isOptional = /\boptional\b/.test(site.rule.prelude);
    return searchSite(site, getStyleKind(site, job), isOptional, job, negations);
  });
  const dropped = negations ? targets.filter(({ isNegation }) => isNegation) : lone;
  const changesNothing = globs.length + dropped.length === 0 && !rules.some(({ keyword }) => keyword === "import-glob");
  return changesNothing ? [[], []] : [globs, yield* emitStylesheet(job.source, language, rules, globs, dropped)];
}
