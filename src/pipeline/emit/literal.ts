import type { Glob, GlobEntry } from "../../model/glob";
import { checkSpellable, quoteString } from "../syntax/request";

/** An entry's request as a string literal. */
export function printRequest(entry: GlobEntry, { language, site }: Glob, request = entry.request): string {
  if (entry.isPlain) return site.quote + request + site.quote;
  checkSpellable(entry.file, entry.relativePath, language);
  return quoteString(request, language, site.quote);
}
