import { dirname } from "node:path";
import { memo } from "../../model/memo";
import type { StyleSite } from "../../model/sites";
import type { ImporterResult } from "./api";
import { findFilesInFolders, getSassSyntax, readStylesheet, scanSassRules } from "./partial";

/**
 * Tells which files Sass can be left to read itself, which is faster and exactly as without us. It serves one compile,
 * and follows relative URLs at any depth. Any other load goes to an importer, and is looked at then.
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
    const rules = scanSassRules(source, syntax);
    // What `load-css()` makes of an expression is known only when it runs.
    const includes = source.match(/load[-_]css\s*\(/g)?.length ?? 0;
    if (includes > rules.filter(({ keyword }) => keyword === "load-css").length) return true;
    return rules
      .flatMap(({ targets }) => targets)
      .some((target) => {
        if (target.isGlob || ESCAPE_OR_INTERPOLATION.test(target.specifier)) return true;
        const loaded = findLoadedFile(target, file);
        return loaded !== undefined && fileMayLeadToGlob(loaded);
      });
  }

  function fileMayLeadToGlob(file: string): boolean {
    return memo(answers, file, () => {
      // A file that is met again before it is done is in a loop, which Sass reports.
      answers.set(file, true);
      try {
        return textMayLeadToGlob(readStylesheet(file), file, getSassSyntax(file));
      } catch {
        // The importer meets the same fault, where Sass can give its place.
        return true;
      }
    });
  }

  return { fileMayLeadToGlob, textMayLeadToGlob, findLoadedFile };
}
