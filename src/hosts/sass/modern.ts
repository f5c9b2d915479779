import type { Expander } from "../../model/source-file";
import { run } from "../../model/task";
import type { Compile, ModernOptions } from "./api";
import { diskImporter, expanding } from "./importers";
import { createLookAhead } from "./look-ahead";
import { expandPartial, fileAt } from "./partial";
import { explained, withStandIns } from "./stand-in";

/** A modern compile in which every way of loading a partial expands its globs. Each keeps its precedence. */
export async function compileWithGlobs(
  compile: Compile,
  source: string,
  options: ModernOptions,
  given: Expander,
): Promise<unknown> {
  const { url, syntax = "scss", importer, importers = [], loadPaths = [] } = options;
  const entry = fileAt(url);
  const expander = { ...given, entry };
  const ahead = createLookAhead();
  // The entry is expanded already, but `additionalData` has joined it since.
  const expanded = entry ? await run(expandPartial(source, entry, syntax, expander)) : source;

  const changed: ModernOptions = {
    importers: [
      ...importers.flatMap((it) => expanding(it, expander, ahead)),
      // What it declines, Sass finds on the load paths itself.
      withStandIns(
        diskImporter(
          expander,
          loadPaths,
          (files, isOnLoadPath) => !isOnLoadPath || (files.length === 1 && ahead.fileMayLeadToGlob(files[0])),
        ),
        expander,
      ),
    ],
  };
  if (importer && !("findFileUrl" in importer)) {
    [changed.importer] = expanding(importer, expander, ahead);
  } else if (entry && ahead.textMayLeadToGlob(expanded, entry, syntax)) {
    changed.importer = diskImporter(expander);
  }

  try {
    return await compile(expanded, { ...options, ...changed });
  } catch (error) {
    throw explained(error, expander);
  }
}
