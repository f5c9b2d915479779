import { applyEdits, type Edit, type Edited, type SourceMap } from "./emit/edits";
import type { Glob } from "./match/members";
import type { ScriptGlob } from "./emit/script";
import type { ScriptTarget } from "./emit/script/file";
import type { StyleGlob } from "./emit/style";
import { at, globError, Problem } from "../model/errors";
import type { Host } from "../model/host";
import { isScript, type Language, type ScriptLanguage, type StyleLanguage } from "../model/language";
import { describe } from "../model/location";
import { once } from "../model/memo";
import type { Options } from "../model/options";
import { blockInPlace, componentBlocks } from "./scan/component";
import { mayHoldGlob } from "./scan/quick";
import type { ScriptSite } from "../model/sites";
import type { Task } from "../model/task";

// Each stage is loaded when a file first needs it.
const scriptScanner = once(() => require("./scan/script") as typeof import("./scan/script"));
const styleScanner = once(() => require("./scan/style") as typeof import("./scan/style"));
const matcher = once(() => require("./match") as typeof import("./match"));
const scriptEmitter = once(() => require("./emit/script") as typeof import("./emit/script"));
const styleEmitter = once(() => require("./emit/style") as typeof import("./emit/style"));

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

export interface Job extends Input {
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
    if (glob) globs.push({ ...glob, defaults: yield* at(site, () => matcher().defaultsOf(glob, language, job)) });
  }
  if (globs.length === 0) return [[], []];
  return [globs, yield* styleEmitter().emitStylesheet(job.source, language, rules, globs)];
}
