import type { Glob, Member } from "../../model/glob";
import { checkSpellable, quoted } from "../syntax/request";

const NEEDS_CARE = /[^\w./-]/;

/** A member's request as a string literal. */
export function literalOf(member: Member, { language, site }: Glob, request = member.request): string {
  if (!NEEDS_CARE.test(request)) return site.quote + request + site.quote;
  checkSpellable(member.file, member.relativePath, language);
  return quoted(request, language, site.quote);
}
