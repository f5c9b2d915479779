import { getExtension } from "../../../../model/files/paths";
import type { GlobMember } from "../../../../model/glob";

const MAX_LISTED = 20;

/**
 * A pattern for `ignore` that leaves out the `surplus`, or the first of very many, and no other member. It goes by
 * subpaths, which in a package's `exports` are not the files' names.
 */
export function suggestIgnore(surplus: Set<GlobMember>, members: GlobMember[]): string {
  const subpaths = Array.from(surplus, ({ match }) => match.subpath);
  const extension = getExtension(subpaths[0]);
  const goesByExtension = members.every((member) => member.match.subpath.endsWith(extension) === surplus.has(member));
  if (subpaths.length > 1 && goesByExtension) return `**/*${escapePattern(extension)}`;
  const listed = subpaths.slice(0, MAX_LISTED).map(escapePattern);
  return listed.length > 1 ? `{${listed.join()}}` : listed[0];
}

function escapePattern(text: string): string {
  return text.replace(/[*?[{}(,]/g, "[$&]");
}
