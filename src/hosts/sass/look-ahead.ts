import { dirname } from "node:path";
import { memo } from "../../model/memo";
import type { StyleSite } from "../../model/sites";
import type { Loaded } from "./api";
import { filesIn, readStylesheet, rulesIn, syntaxOf } from "./partial";

/** What is known of a stylesheet and of all that it loads by relative URLs, at any depth. */
export interface Outlook {
  /** One of them may hold a glob. What is not found by a relative URL goes to an importer, and is looked at then. */
  mayHoldGlob: boolean;
  loadsOthers: boolean;
}

/** Tells which files Sass can be left to read itself, which is faster and exactly as without us. It serves one compile. */
export interface LookAhead {
  ofFile(file: string): Outlook;
  ofText(source: string, file: string, syntax: Loaded["syntax"]): Outlook;
  /** The file that a target means by a relative URL. */
  fileOf(target: StyleSite, importer: string): string | undefined;
}

const IN_DOUBT: Outlook = { mayHoldGlob: true, loadsOthers: true };

export function createLookAhead(): LookAhead {
  const outlooks = new Map<string, Outlook>();
  const found = new Map<string, string | undefined>();

  function fileOf({ specifier, rule }: StyleSite, importer: string): string | undefined {
    const folder = dirname(importer);
    return memo(found, `${rule.keyword}\0${folder}\0${specifier}`, () => {
      const files = specifier ? filesIn([folder], specifier, rule.keyword === "import") : [];
      return files.length === 1 ? files[0] : undefined;
    });
  }

  function ofText(source: string, file: string, syntax: Loaded["syntax"]): Outlook {
    const rules = rulesIn(source, syntax);
    // What `load-css()` makes of an expression is known only when it runs.
    const includes = source.match(/load[-_]css\s*\(/g)?.length ?? 0;
    if (includes > rules.filter(({ keyword }) => keyword === "load-css").length) return IN_DOUBT;
    let loadsOthers = false;
    for (const target of rules.flatMap(({ targets }) => targets)) {
      if (target.isGlob || /\\|#\{/.test(target.specifier)) return IN_DOUBT;
      const loaded = fileOf(target, file);
      if (loaded && ofFile(loaded).mayHoldGlob) return IN_DOUBT;
      loadsOthers ||= loaded !== undefined;
    }
    return { mayHoldGlob: false, loadsOthers };
  }

  function ofFile(file: string): Outlook {
    return memo(outlooks, file, () => {
      // A file that is met again before it is done is in a loop, which Sass reports.
      outlooks.set(file, IN_DOUBT);
      try {
        return ofText(readStylesheet(file), file, syntaxOf(file));
      } catch {
        // The importer meets the same fault, where Sass can give its place.
        return IN_DOUBT;
      }
    });
  }

  return { ofFile, ofText, fileOf };
}
