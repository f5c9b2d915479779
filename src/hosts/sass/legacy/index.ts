/* Sass's legacy API, where it is not built on the modern one. */

import { dirname, isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import type { ExpandContext } from "../../../model/source-file";
import { run, wait, type Task } from "../../../model/task";
import type { LegacyAnswer, LegacyImporter, LegacyOptions, LegacyResult, Sass } from "../api";
import { createLookAhead } from "../look-ahead";
import { expandPartial, findFilesInFolders, getSassSyntax, readStylesheet } from "../partial";
import { explainSassError } from "../stand-in";
import { getUnmarkedUrl, loggerWithoutMarks, markRelativeUrls, withoutMarks } from "./marked-urls";
import { createLegacyStandIns, isStandIn } from "./stand-ins";

/** A legacy `render` in which the files that may hold a glob come to Sass through an importer of ours. */
export async function renderWithGlobs(sass: Sass, options: LegacyOptions, given: ExpandContext): Promise<LegacyResult> {
  const expandContext = { ...given, rootFile: options.file };
  const lookAhead = createLookAhead();
  const standIns = createLegacyStandIns(expandContext);
  // node-sass and old versions of sass-embedded lose a file's folder or syntax once an importer supplies its text. So
  // only `sass` is given expanded text, and those get a stand-in for each glob.
  const takesText = sass.info.startsWith("dart-sass");
  const loadPaths = [process.cwd(), ...(options.includePaths ?? [])];

  function* prepare(source: string, file: string, syntax = getSassSyntax(file)): Task<string> {
    const expanded = yield* expandPartial(source, file, syntax, expandContext);
    return takesText ? markRelativeUrls(expanded, file, syntax, lookAhead) : expanded;
  }

  function* answer(self: ThisParameterType<LegacyImporter>, url: string, previous: string): Task<LegacyAnswer> {
    const fromImport = self.fromImport ?? true;
    const own = getUnmarkedUrl(url) ?? standIns.matchAt(url);
    const theirs = own ? { file: own } : yield* askInTurn([options.importer ?? []].flat(), self, url, previous);
    if (theirs instanceof Error || (theirs && !theirs.file)) return theirs;
    if (theirs?.contents !== undefined) {
      const isOnDisk = takesText && isAbsolute(theirs.file!) && typeof theirs.contents === "string";
      return isOnDisk ? { ...theirs, contents: yield* prepare(theirs.contents, theirs.file!) } : theirs;
    }

    const wanted = theirs?.file ?? url;
    const files = findFilesInFolders(
      [dirname(previous), ...loadPaths],
      isAbsolute(wanted) ? pathToFileURL(wanted).href : wanted,
      fromImport,
    );
    if (files.length === 0) return (yield* standIns.forGlob(url, previous, fromImport)) ?? theirs;
    const [file] = files;
    if (!takesText || files.length > 1 || !lookAhead.fileMayLeadToGlob(file)) return theirs;
    expandContext.host.depend("files", file);
    return { file, contents: yield* prepare(readStylesheet(file), file) };
  }

  const importer: LegacyImporter = function (url, previous, done) {
    (async () => run(answer(this, url, previous)))().then((it) => done(it ?? null), done);
    return undefined;
  };
  const data = await run(prepare(options.data, options.file, options.indentedSyntax ? "indented" : "scss"));
  const logger = options.logger && loggerWithoutMarks(options.logger);

  return new Promise((resolve, reject) => {
    sass.render!({ ...options, data, importer, logger }, (error, result) => {
      if (error) return reject(explainSassError(errorWithoutMarks(error as Error), expandContext));
      const { map, stats } = result!;
      stats.includedFiles = stats.includedFiles.filter((file) => !isStandIn(file));
      resolve(Object.assign(result!, map && { map: Buffer.from(withoutMarks(map.toString())) }));
    });
  });
}

/** The first answer of the importers, each of which may return it or call back with it. */
function* askInTurn(importers: LegacyImporter[], self: object, url: string, previous: string): Task<LegacyAnswer> {
  for (const importer of importers) {
    const asked = new Promise<LegacyAnswer>((done) => {
      const returned = importer.call(self, url, previous, done);
      if (returned !== undefined) done(returned);
    });
    const answer = yield* wait(asked);
    if (answer) return answer;
  }
  return undefined;
}

function errorWithoutMarks(error: Error & { formatted?: string }): Error {
  return Object.assign(error, {
    message: withoutMarks(error.message),
    formatted: error.formatted && withoutMarks(error.formatted),
  });
}
