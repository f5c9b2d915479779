import type { Glob, GlobMember } from "../../../model/glob";
import type { ScriptSite } from "../../../model/sites";
import type { Edit } from "../edits";
import { printRequest } from "../literal";
import type { ScriptFile } from "./file";
import { printExportAccess } from "./loads";

/** The code for a file's value after an update, given the name under which it was `imported`. */
export type PrintUpdatedValue = (member: GlobMember, take: string, imported: string) => string;

/** The assignments that bring the variables of a glob import up to date. */
export interface HotRefresh {
  glob: Glob;
  assignments: ((printUpdated?: PrintUpdatedValue) => string)[];
}

/** The edits for one `accept()` call, given the globs among its dependencies. */
export function emitAccept(globs: Glob<ScriptSite>[], refreshes: HotRefresh[], file: ScriptFile): Edit[] {
  const { inList, passesModules, dependenciesEnd, callback } = globs[0].site.accept!;
  // What stands for a glob with no match in `accept([…])`. Webpack stops reading the list at a hole but skips a
  // computed string, and Vite does the reverse.
  const nothing = passesModules ? "" : `${file.global("String")}()`;
  const edits = globs.map((glob): Edit => {
    const requests = glob.members.map((member) => printRequest(member, glob)).join(", ");
    return { start: glob.site.start, end: glob.site.end, text: inList ? requests || nothing : `[${requests}]` };
  });

  const positions = getAcceptPositions(globs);
  const assignments = refreshes.flatMap(({ glob, assignments }) =>
    glob.members.some(({ file }) => positions.has(file)) ? assignments : [],
  );
  if (assignments.length === 0) return edits;

  const insert = (at: number, text: string): Edit => ({ start: at, end: at, text });
  const wrapCallback = (opening: string, inItsPlace: string): Edit[] =>
    callback
      ? [...edits, insert(callback.start, opening), insert(callback.end, ")")]
      : [...edits, insert(dependenciesEnd, `, ${inItsPlace}`)];
  if (passesModules) {
    const refreshing = file.declare("_globRefreshing", (it) => printRefreshWrapper(it, assignments, positions, file));
    return wrapCallback(`${refreshing}(`, `${refreshing}()`);
  }
  const body = assignments.map((it) => it()).join(" ");
  const refresh = file.declare("_globRefresh", (name) => `function ${name}() { ${body} }`);
  // Webpack evaluates this argument on each update, after it has imported the new modules.
  return wrapCallback(`(${refresh}(), `, refresh);
}

/** Where each file stands among the accepted dependencies, once the globs are expanded. */
function getAcceptPositions(globs: Glob<ScriptSite>[]): Map<string, number> {
  const positions = new Map<string, number>();
  let shift = 0;
  for (const { site, members } of globs) {
    for (const { file, index } of members) positions.set(file, site.accept!.position + shift + index);
    shift += Math.max(members.length - 1, 0);
  }
  return positions;
}

/** A function that wraps a callback, and keeps the newest of the modules that it is handed. */
function printRefreshWrapper(
  name: string,
  assignments: HotRefresh["assignments"],
  positions: Map<string, number>,
  file: ScriptFile,
): string {
  const newest = file.name("_globNewest");
  const callback = file.name("_globCallback");
  const modules = file.name("_globModules");
  const printUpdated: PrintUpdatedValue = (member, take, imported) => {
    const module = `${newest}[${positions.get(member.file)}]`;
    return positions.has(member.file) ? `(${module} ? ${printExportAccess(module, take)} : ${imported})` : imported;
  };
  return (
    `function ${name}(${callback}) { var ${newest} = []; return function (${modules}) { ` +
    `${modules}.forEach(function (m, i) { if (m) ${newest}[i] = m; }); ${assignments.map((it) => it(printUpdated)).join(" ")} ` +
    `return ${callback} && ${callback}(${modules}); }; }`
  );
}
