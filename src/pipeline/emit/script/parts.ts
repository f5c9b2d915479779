/* A variable that is only used by name, as an object for each part that is read: `all.user` becomes `all$user.user`. */

import type { Glob, GlobMember } from "../../../model/glob";
import type { ScriptSite } from "../../../model/sites";
import type { Edit } from "../edits";
import type { ScriptFile } from "./file";
import { printValue } from "./value";
import { getLayoutMembers } from "./value/layout";
import { createCast } from "./value/typed-value";
import type { Variable } from "./variable";

/** The declaration of each part, and the edits that give each use the name of its part. */
export function emitParts(
  variable: Variable,
  glob: Glob<ScriptSite>,
  file: ScriptFile,
): { declarations: string[]; renames: Edit[] } {
  const { plan, name, imported, split } = variable;
  const leaf = (member: GlobMember): string => imported[member.index]!;
  const mention = printMention(variable, glob, file);
  const cast = createCast(plan, glob, file);
  const declarations: string[] = [];
  const renames: Edit[] = [];
  for (const { layout, places } of split!.parts) {
    const keys = getLayoutMembers(layout).map(({ key }) => key.replace(/[^\w$]/g, "_"));
    const partName = layout === plan.layout ? name : file.name(`${name}$${keys.join("$")}`);
    const value = file.unmapped(printValue({ ...plan, layout }, glob, file, leaf, mention));
    declarations.push(`var ${partName} = ${cast(value)};`);
    if (partName !== name) for (const place of places) renames.push({ ...place, text: partName });
  }
  return { declarations, renames };
}

/**
 * Dead code, which ships nothing, by which a part refers to every file. So TypeScript and Next.js keep all imports, and
 * with them the files' effects, for as long as they keep one part.
 */
function printMention({ imported, split }: Variable, { members }: Glob, file: ScriptFile): string {
  const { parts, unread, namesUnread } = split!;
  const holdsAll = parts.length === 1 && unread.size === 0;
  if (!namesUnread || holdsAll) return "";
  const names = members.map(({ index }) => imported[index]).join(", ");
  return `if (0) ${file.declare("_globFiles", (name) => `function ${name}() { if (0) [${names}]; }`)}(); `;
}
