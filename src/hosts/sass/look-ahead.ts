import { dirname } from "node:path";
import { attempt } from "../../model/errors";
import { memo } from "../../model/memo";
import type { StyleSite } from "../../model/sites";
import type { ImporterResult } from "./api";
import { findFilesInFolders, getSassSyntax, readStylesheet, scanSassTargets } from "./partial";

/**
 * Looks through a stylesheet's relative loads, at any depth, for a glob. Where there is none, Sass is left to read the
 * files itself, which is faster and just as without this loader. A load that is not relative goes to an importer, and
 * is looked at then. One LookAhead serves one compile.
 */
export interface LookAhead {
  fileMayLeadToGlob(file: string): boolean;
  textMayLeadToGlob(source: string, file: string, syntax: ImporterResult["syntax"]): boolean;
  /** The file that a target means by a relative URL. */
  findLoadedFile(target: StyleSite, importer: string): string | undefined;
}

const ESCAPE_OR_INTERPOLATION = /\\|#\{/;

export function createLookAhead(): LookAhead {
  const answers = new Map<string, boolean>();
  const found = new Map<string, string | undefined>();

  function findLoadedFile({ specifier, rule }: StyleSite, importer: string): string | undefined {
    const folder = dirname(importer);
    return memo(found, `${rule.keyword}\0${folder}\0${specifier}`, () => {
      const files = specifier ? findFilesInFolders([folder], specifier, rule.keyword === "import") : [];
      return files.length === 1 ? files[0] : undefined;
    });
  }

  function textMayLeadToGlob(source: string, file: string, syntax: ImporterResult["syntax"]): boolean {
    const targets = scanSassTargets(source, syntax);
    // `meta.load-css($name)` may be given a glob, which is known only when Sass runs.
    const includes = source.match(/load[-_]css\s*\(/g)?.length ?? 0;
    if (includes > targets.filter(({ rule }) => rule.keyword === "load-css").length) return true;
    return targets.some((target) => {
      if (target.isGlob || ESCAPE_OR_INTERPOLATION.test(target.specifier)) return true;
      const loaded = findLoadedFile(target, file);
      return loaded !== undefined && fileMayLeadToGlob(loaded);
    });
  }

  function fileMayLeadToGlob(file: string): boolean {
    return memo(answers, file, () => {
      // The answer for a file that loads itself, by way of others. Sass reports that loop.
      answers.set(file, true);
      // If the file cannot be read, our importer will meet the same error, and Sass can then say which rule loads the file.
      return attempt(() => textMayLeadToGlob(readStylesheet(file), file, getSassSyntax(file))) ?? true;
    });
  }

  return { fileMayLeadToGlob, textMayLeadToGlob, findLoadedFile };
}
