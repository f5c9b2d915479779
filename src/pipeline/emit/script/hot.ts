import type { Glob } from "../../../model/glob";
import type { ScriptSite } from "../../../model/sites";
import type { Edit } from "../edits";
import { literalOf } from "../literal";
import type { ScriptFile } from "./file";

/** The assignments that bring the variables of a glob import up to date. */
export interface Refresh {
  glob: Glob;
  assignments: string[];
}

/** The edits for one `accept()` call, given the globs among its dependencies. */
export function emitAccept(globs: Glob<ScriptSite>[], refreshes: Refresh[], file: ScriptFile): Edit[] {
  const { inList, dependenciesEnd, callback } = globs[0].site.accept!;
  const edits = globs.map((glob): Edit => {
    const requests = glob.members.map((member) => literalOf(member, glob)).join(", ");
    // A hole in the list would stop webpack from reading it, while a computed string is passed over.
    return { start: glob.site.start, end: glob.site.end, text: inList ? requests || "String()" : `[${requests}]` };
  });

  const accepted = new Set(globs.flatMap(({ members }) => members.map(({ file }) => file)));
  const assignments = refreshes.flatMap(({ glob, assignments }) =>
    glob.members.some(({ file }) => accepted.has(file)) ? assignments : [],
  );
  if (assignments.length === 0) return edits;

  const refresh = file.declare("_globRefresh", (name) => `function ${name}() { ${assignments.join(" ")} }`);
  const insert = (at: number, text: string): Edit => ({ start: at, end: at, text });
  // The bundler evaluates this argument on each update, after it has imported the new modules.
  return callback
    ? [...edits, insert(callback.start, `(${refresh}(), `), insert(callback.end, ")")]
    : [...edits, insert(dependenciesEnd, `, ${refresh}`)];
}
