import type { ExpandContext } from "../../model/source-file";
import { run } from "../../model/task";
import type { Compile, ModernOptions } from "./api";
import { createDiskImporter, wrapImporter } from "./importers";
import { createLookAhead } from "./look-ahead";
import { expandPartial, toFilePath } from "./partial";
import { explainSassError, withStandIns } from "./stand-in";

/**
 * Compiles by Sass's modern API, with each importer and load path wrapped to expand globs. Their order stays the same.
 */
export async function compileWithGlobs(
  compile: Compile,
  source: string,
  options: ModernOptions,
  given: ExpandContext,
): Promise<unknown> {
  const { url, syntax = "scss", importer, importers = [], loadPaths = [] } = options;
  const rootFile = toFilePath(url);
  const expandContext = { ...given, rootFile };
  const lookAhead = createLookAhead();
  // The loader has expanded the root stylesheet, but sass-loader has since added `additionalData`, which may hold a glob.
  const expanded = rootFile ? await run(expandPartial(source, rootFile, syntax, expandContext)) : source;

  const changed: ModernOptions = {
    importers: [
      ...importers.flatMap((it) => wrapImporter(it, expandContext, lookAhead)),
      // This importer takes only the files on the load paths that may hold a glob. Sass reads the others itself.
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
  } else if (rootFile && lookAhead.textMayLeadToGlob(expanded, rootFile, syntax)) {
    changed.importer = createDiskImporter(expandContext);
  }

  try {
    return await compile(expanded, { ...options, ...changed });
  } catch (error) {
    throw explainSassError(error, expandContext);
  }
}
