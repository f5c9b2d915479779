/*
 * Under the legacy API, Sass reads what a relative URL names without asking an importer. To get at a file that may hold a
 * glob, we add to its URL a character that shows nowhere. Sass then fails to find it, and asks us.
 */

import { applyEdits, type Edit } from "../../../pipeline/emit";
import type { ImporterResult, Logger } from "../api";
import type { LookAhead } from "../look-ahead";
import { scanSassTargets } from "../partial";

const MARK = "\u2060";
// Sass derives the namespace of `@use` from the URL up to its first dot, so the dot keeps the mark out of the
// namespace.
const MARK_OF_USE = `.${MARK}`;
const MARKS = /\.?\u2060/g;

export function markRelativeUrls(
  source: string,
  file: string,
  syntax: ImporterResult["syntax"],
  lookAhead: LookAhead,
): string {
  const edits = scanSassTargets(source, syntax).flatMap((target): Edit[] => {
    const loaded = lookAhead.findLoadedFile(target, file);
    if (!loaded || !lookAhead.fileMayLeadToGlob(loaded)) return [];
    const end = source.indexOf(target.specifier, target.at) + target.specifier.length;
    return [{ start: end, end, text: target.rule.keyword === "use" ? MARK_OF_USE : MARK }];
  });
  return edits.length > 0 ? applyEdits(source, edits, file).code : source;
}

/** A URL without its mark, or nothing if it has none. */
export function getUnmarkedUrl(url: string): string | undefined {
  return /^(.*?)\.?(?:\u2060|%E2%81%A0)$/s.exec(url)?.[1];
}

export function withoutMarks(text: string): string {
  return text.replace(MARKS, "");
}

/** A logger whose warnings quote the source without the marks. */
export function loggerWithoutMarks(logger: Logger): Logger {
  if (!logger.warn) return logger;
  return {
    debug: logger.debug?.bind(logger),
    warn(message, options) {
      const { span } = options;
      if (!span?.context?.includes(MARK)) return logger.warn!(message, options);
      const clean = new Proxy(span, {
        get: (target, key) =>
          key === "context" || key === "text" ? withoutMarks(target[key]!) : Reflect.get(target, key),
      });
      return logger.warn!(message, { ...options, span: clean });
    },
  };
}
