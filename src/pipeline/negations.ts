/* A `"!pattern"` in a stylesheet loads nothing, and takes its files out of every glob of that stylesheet. */

import { dirname, resolve } from "node:path";
import { Problem, withSite } from "../model/errors";
import { findRealPlace } from "../model/files/paths";
import type { Search } from "../model/host";
import { formatMessage } from "../model/location";
import type { OutputCheck } from "../model/output";
import type { StyleSite } from "../model/sites";
import type { Job } from "../model/source-file";
import type { Task } from "../model/task";
import { matchNegation, toNegationSettings, type NegationMatch } from "./match";
import { toPlainSite } from "./output-check";
import { createGlobRequest, getStyleKind } from "./search";
import { isInterpolated, parseSpecifier } from "./syntax/specifier";

type Negations = NonNullable<OutputCheck["negations"]>;

/**
 * What a stylesheet's negations take out, given the `targets` of the job's source. Gives nothing if it has none, or no
 * glob: then `!./a.css` keeps the meaning that it has to webpack.
 */
export function* searchNegations(targets: StyleSite[], job: Job): Task<Negations | undefined> {
  const all = job.allTargets ?? targets;
  // Less's variables may make a glob.
  const hasGlob = all.some(({ isGlob, specifier }) => isGlob || (job.language === "less" && isInterpolated(specifier)));
  if (!hasGlob || !all.some(({ isNegation }) => isNegation)) return undefined;

  const own = targets.filter(({ isNegation }) => isNegation);
  const isOwn = (site: StyleSite): boolean => own.some(({ specifier }) => specifier === site.specifier);
  // A rule that comes alone needs those of the other rules only for a glob.
  const needsAll = targets.some(({ isGlob, isNegation }) => isGlob && !isNegation);
  const others = needsAll ? all.filter((site) => site.isNegation && !isOwn(site)) : [];
  const found: Negations[] = [];
  for (const site of [...own, ...others])
    found.push(yield* withSite(site, () => searchNegation(site, own.includes(site), job)));
  return { files: found.flatMap(({ files }) => files), queries: found.flatMap(({ queries }) => queries) };
}

/** One that is not in the job's source gets its warning when its own rule is expanded. */
function* searchNegation(site: StyleSite, isInSource: boolean, job: Job): Task<Negations> {
  const { host, file: importer, rootFile, language } = job;
  if (isInterpolated(site.specifier))
    throw new Problem(
      'a "!" cannot take a variable, whose value is known too late. Write its path out, or use a wildcard.',
    );
  const kind = getStyleKind(site, job);
  const request = createGlobRequest(site, kind, job);
  const search: Search<NegationMatch> = {
    name: `${importer}:${site.at}:${site.specifier}`,
    run: (searchHost) => matchNegation({ host: searchHost, ...request }),
    summarize: ({ files, missingBase }) => JSON.stringify([files, missingBase]),
  };
  const warn = (message: string): void => {
    if (isInSource && !/\boptional\b/.test(site.rule.prelude)) host.warn(formatMessage(job, site, message));
  };
  const { files, isNamed, missingBase, walked } = yield* host.runSearch?.(search) ?? search.run(host);
  if (missingBase)
    warn(`${JSON.stringify(missingBase)} leads to no folder, so this leaves nothing out. Check the path.`);
  if (!isNamed) {
    const specifier = { ...parseSpecifier(site.specifier), loaders: "" };
    const settings = toNegationSettings(request.settings);
    const query = { specifier, importer, rootFile, language, kind, isImportRule: true, settings, walked };
    return { files, queries: [{ ...query, site: toPlainSite(site) }] };
  }
  if (files.length > 0) return { files, queries: [] };

  warn('this leads to no file, so it leaves nothing out. Check the path. For the files of a folder, end it in "/**".');
  // It may name a file that the build has yet to write.
  return { files: [findRealPlace(resolve(dirname(importer), request.pattern), host.disk)], queries: [] };
}
