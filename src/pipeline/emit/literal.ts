import type { Glob, Member } from "../../model/glob";
import { checkSpellable, quoted } from "../syntax/request";

/** A member's request as a string literal. */
export function literalOf(member: Member, { language, site }: Glob, request = member.request): string {
  if (member.isPlain) return site.quote + request + site.quote;
  checkSpellable(member.file, member.relativePath, language);
  return quoted(request, language, site.quote);
}
