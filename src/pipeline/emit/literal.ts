import type { Glob, GlobMember } from "../../model/glob";
import { checkSpellable, quoteString } from "../syntax/request";

/** A member's request as a string literal. */
export function printRequest(member: GlobMember, { language, site }: Glob, request = member.request): string {
  if (member.isPlain) return site.quote + request + site.quote;
  checkSpellable(member.file, member.relativePath, language);
  return quoteString(request, language, site.quote);
}
