import { readFileSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { globError } from "../../model/errors";
import { memo } from "../../model/memo";
import type { ExpandContext } from "../../model/source-file";
import { run, wait, type Task } from "../../model/task";
import type { CanonicalizeContext, FileImporter, Importer, ImporterResult } from "./api";
import type { LookAhead } from "./look-ahead";
import { expandPartial, findFilesAtUrl, findFilesInFolders, loadPartial, toFilePath } from "./partial";

/** Finds and reads files as Sass does, and expands their globs. It takes the files that `wanted` accepts. */
export function createDiskImporter(
  expandContext: ExpandContext,
  loadPaths: string[] = [],
  wanted: (files: string[], isOnLoadPath: boolean) => boolean = () => true,
): Importer {
  return {
    canonicalize(url, { fromImport }) {
      const isOnLoadPath = !URL.canParse(url);
      const files = isOnLoadPath
        ? findFilesInFolders(loadPaths, url, fromImport)
        : findFilesAtUrl(new URL(url), fromImport);
      if (files.length === 0 || !wanted(files, isOnLoadPath)) return null;
      if (files.length > 1) throw globError(`It's not clear which file to import. Found:\n  ${files.join("\n  ")}`);
      return pathToFileURL(files[0]);
    },
    load: (url) => run(loadPartial(fileURLToPath(url), expandContext)),
  };
}

/** The importers to give Sass in place of `importer`. They find the same files, and expand the globs in them. */
export function wrapImporter(importer: object, expandContext: ExpandContext, lookAhead: LookAhead): object[] {
  if ("findFileUrl" in importer) return wrapFileImporter(importer as FileImporter, expandContext, lookAhead);
  // Sass's NodePackageImporter has no methods to wrap, so it goes on as it is.
  return [
    "canonicalize" in importer && "load" in importer ? wrapFullImporter(importer as Importer, expandContext) : importer,
  ];
}

function wrapFullImporter(importer: Importer, expandContext: ExpandContext): Importer {
  function* load(url: URL): Task<ImporterResult | null> {
    const loaded = yield* wait(importer.load(url));
    const file = toFilePath(url);
    if (!loaded || !file || typeof loaded.contents !== "string") return loaded;
    // sass-embedded's legacy API puts rules of its own around a file, which would shift the places in our messages.
    const source = url.protocol === "file:" ? loaded.contents : readFileSync(file, "utf8");
    const expanded = yield* expandPartial(source, file, loaded.syntax, expandContext);
    return expanded === source ? loaded : { ...loaded, contents: loaded.contents.replace(source, () => expanded) };
  }
  const onDisk = createDiskImporter(expandContext);
  return {
    nonCanonicalScheme: importer.nonCanonicalScheme,
    canonicalize: (url, context) => run(canonicalize(url, context)),
    load: (url) => run(load(url)),
  };

  function* canonicalize(url: string, context: CanonicalizeContext): Task<URL | null> {
    // sass-loader's importer takes the `#` or `?` in a file's name for the start of a fragment or a query.
    const exact = /^file:.*%(?:23|3F)/.test(url) && (yield* wait(onDisk.canonicalize(url, context)));
    return exact || (yield* wait(importer.canonicalize(url, context)));
  }
}

/**
 * A FileImporter only names a file, which Sass then reads itself, so we never see the text. It cannot become a full
 * Importer either, because only a FileImporter is always told the containing URL. So it is split in two: the first
 * declines each file that may hold a glob, and the second, which Sass asks next, loads and expands that file.
 */
function wrapFileImporter(
  importer: FileImporter,
  expandContext: ExpandContext,
  lookAhead: LookAhead,
): [FileImporter, Importer] {
  const taken = new Map<string, string | undefined>();
  function* findFileUrl(url: string, context: CanonicalizeContext): Task<URL | null> {
    const pointed = yield* wait(importer.findFileUrl(url, context));
    const files = pointed?.href ? findFilesAtUrl(pointed, context.fromImport) : [];
    const wanted = files.length === 1 && lookAhead.fileMayLeadToGlob(files[0]) ? files[0] : undefined;
    // Sass caches the second importer's answer for a URL. If the same URL now means another file, as `skin:dark` may
    // from another folder, Sass is left to read that file itself.
    const first = pointed && !wanted ? undefined : memo(taken, `${context.fromImport}:${url}`, () => wanted);
    return wanted && wanted === first ? null : pointed;
  }
  const onDisk = createDiskImporter(expandContext);
  const canonicalize: Importer["canonicalize"] = (url, context) => {
    const file = taken.get(`${context.fromImport}:${url}`);
    return file ? pathToFileURL(file) : onDisk.canonicalize(url, context);
  };
  return [{ findFileUrl: (url, context) => run(findFileUrl(url, context)) }, { canonicalize, load: onDisk.load }];
}
