import type { ExpandContext } from "../../model/source-file";
import { run } from "../../model/task";
import type { Compile, ModernOptions } from "./api";
import { createDiskImporter, wrapImporter } from "./importers";
import { createLookAhead } from "./look-ahead";
import { expandPartial, toFilePath } from "./partial";
import { explainSassError, withStandIns } from "./stand-in";

/** A modern compile in which every way of loading a partial expands its globs. Each keeps its precedence. */
export async function compileWithGlobs(
  compile: Compile,
  source: string,
  options: ModernOptions,
  given: ExpandContext,
): Promise<unknown> {
  const { url, syntax = "scss", importer, importers = [], loadPaths = [] } = options;
  const entryFile = toFilePath(url);
  const expandContext = { ...given, entryFile };
  const lookAhead = createLookAhead();
  // The entry is expanded already, but `additionalData` has joined it since.
  const expanded = entryFile ? await run(expandPartial(source, entryFile, syntax, expandContext)) : source;

  const changed: ModernOptions = {
    importers: [
      ...importers.flatMap((it) => wrapImporter(it, expandContext, lookAhead)),
      // What it declines, Sass finds on the load paths itself.
      withStandIns(
        createDiskImporter(
          expandContext,
          loadPaths,
          (files, isOnLoadPath) => !isOnLoadPath || (files.length === 1 && lookAhead.fileMayLeadToGlob(files[0])),
        ),
        expandContext,
      ),
    ],
  };
  if (importer && !("findFileUrl" in importer)) {
    [changed.importer] = wrapImporter(importer, expandContext, lookAhead);
  } else if (entryFile && lookAhead.textMayLeadToGlob(expanded, entryFile, syntax)) {
    changed.importer = createDiskImporter(expandContext);
  }

  try {
    return await compile(expanded, { ...options, ...changed });
  } catch (error) {
    throw explainSassError(error, expandContext);
  }
}
