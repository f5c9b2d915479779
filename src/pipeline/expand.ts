/* The pipeline: a source goes scan → match → emit, and never back. It knows no bundler, only a `Host`. */

import { at, globError, Problem } from "../model/errors";
import type { Glob, StyleGlob } from "../model/glob";
import type { Host } from "../model/host";
import type { Input, Job } from "../model/job";
import { isSass, isScript, type ScriptLanguage, type StyleLanguage } from "../model/language";
import { describe } from "../model/location";
import type { Options } from "../model/options";
import type { ScriptSite } from "../model/sites";
import type { Task } from "../model/task";
import { applyEdits, type Edit, type Edited } from "./emit/edits";
import type { ScriptGlob } from "./emit/script";
import { blockInPlace, componentBlocks } from "./scan/component";
import { mayHoldGlob } from "./scan/quick";
import { matcher, sassDefaults, scriptEmitter, scriptScanner, styleEmitter, styleScanner } from "./stages";

export interface Expansion extends Edited {
  globs: (ScriptGlob | StyleGlob)[];
}

/** Gives nothing for a file without globs. */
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
  const scan = scriptScanner().scanScript(job.source, language, job.options.directories);
  if (!scan) return [[], []];
  const imported = new Set(scan.sites.filter(({ form }) => form !== "accept").map(({ specifier }) => specifier));
  const globs: Glob<ScriptSite>[] = [];
  for (const site of scan.sites) {
    const kind = site.form.endsWith("require") ? "commonjs" : "esm";
    // The import of the same glob has said it already.
    const mayBeEmpty = site.form === "accept" && imported.has(site.specifier);
    const glob = yield* at(site, () => matcher().matchSite(site, kind, mayBeEmpty, job));
    if (glob) globs.push(glob);
  }
  if (globs.length === 0) return [[], []];
  return [globs, yield* scriptEmitter().emitScript(job.source, scan, globs, job)];
}

function* expandStylesheet(job: Job, language: StyleLanguage): Task<[StyleGlob[], Edit[]]> {
  const rules = styleScanner().scanStylesheet(job.source, language);
  const globs: StyleGlob[] = [];
  for (const site of rules.flatMap(({ targets }) => targets.filter(({ isGlob }) => isGlob))) {
    const glob = yield* at(site, () =>
      matcher().matchSite(site, language, /\boptional\b/.test(site.rule.lessOptions), job),
    );
    if (!glob) continue;
    const isConfigured = isSass(language) && /\bwith\b/.test(site.clause);
    const defaults = isConfigured ? yield* at(site, () => sassDefaults().defaultsOf(glob, language, job)) : undefined;
    globs.push({ ...glob, defaults });
  }
  if (globs.length === 0) return [[], []];
  return [globs, yield* styleEmitter().emitStylesheet(job.source, language, rules, globs)];
}
