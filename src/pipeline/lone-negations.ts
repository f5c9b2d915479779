/* A `"!pattern"` in Sass or Less that has no glob beside it. */

import { Problem, withSite } from "../model/errors";
import { hasPartials, isSass, type StyleLanguage } from "../model/language";
import type { StyleSite } from "../model/sites";
import type { Job } from "../model/source-file";
import type { Task } from "../model/task";
import { findNamedFiles } from "./match";
import { findComponentBlocks, isolateBlock } from "./scan/component";
import { scanStylesheet } from "./scan/style";
import { createGlobRequest, getStyleKind } from "./search";
import { isInterpolated } from "./syntax/specifier";

/**
 * Of the `targets` of a stylesheet with no glob, the negations that load nothing. The others may work without this
 * loader, and are left to the next tool.
 */
export function* findLoneNegations(targets: StyleSite[], language: StyleLanguage, job: Job): Task<StyleSite[]> {
  // Until the compiler has the text, `additionalData` may yet bring a glob that they hold for.
  const isComplete = job.isCompilerInput || job.options.partials === false;
  if (!hasPartials(language) || !isComplete) return [];

  const all = job.allTargets ?? targets;
  if (all.some((site) => mayBeGlob(site, language))) return [];
  const lone: StyleSite[] = [];
  for (const site of targets.filter(({ isNegation }) => isNegation))
    if (yield* withSite(site, () => loadsNothing(site, language, job))) lone.push(site);
  return lone;
}

function mayBeGlob({ isGlob, isNegation, specifier }: StyleSite, language: StyleLanguage): boolean {
  const hasVariable = language === "less" && isInterpolated(specifier);
  return !isNegation && (isGlob || hasVariable);
}

function* loadsNothing(site: StyleSite, language: StyleLanguage, job: Job): Task<boolean> {
  if (!site.isGlob && (yield* mayBeOrdinary(site, language, job))) return false;
  if (job.file !== job.rootFile || isWrittenInFile(site, language, job)) return true;
  throw new Problem(
    'a "!" in additionalData holds only for the globs that stand there, and there is none. ' +
      'Move it into the stylesheet that has the glob, or use the option "ignore".',
  );
}

/** It may be a request for webpack, a path that starts with `!`, or a name that one of the user's importers knows. */
function* mayBeOrdinary(site: StyleSite, language: StyleLanguage, job: Job): Task<boolean> {
  if (staysInCss(site, language)) return true;
  const request = { host: job.host, ...createGlobRequest(site, getStyleKind(site, job), job) };
  const asWritten = yield* findNamedFiles(site.specifier, request);
  const negated = yield* findNamedFiles(request.pattern, request);
  return asWritten.length > 0 || negated.length === 0;
}

/** Whether the compiler loads no file for an import, and passes it on as CSS. */
function staysInCss({ rule, specifier, clause, isInUrl }: StyleSite, language: StyleLanguage): boolean {
  if (rule.keyword !== "import") return false;
  const namesCss = specifier.endsWith(".css");
  if (isSass(language)) return namesCss || Boolean(isInUrl || clause);
  if (/\b(?:less|inline)\b/.test(rule.prelude)) return false;
  return namesCss || /\bcss\b/.test(rule.prelude);
}

function isWrittenInFile({ specifier }: StyleSite, language: StyleLanguage, { file, host }: Job): boolean {
  const text = host.disk.read(file) ?? "";
  const sources = findComponentBlocks(text, file)?.map((block) => isolateBlock(text, block)) ?? [text];
  const targets = sources.flatMap((source) => scanStylesheet(source, language)).flatMap((rule) => rule.targets);
  return targets.some((target) => target.specifier === specifier);
}
