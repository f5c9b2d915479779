import { escapeRegExp, isWithin } from "../../../model/files/paths";
import type { Match, Skip } from "../../../model/glob";
import { createOutputRule, writesNear, type GlobScope } from "../../../model/output";
import { findFirstWildcard } from "../../syntax/specifier";
import type { GlobRequest } from "../glob-request";
import { withoutUnwanted } from "./skip";

/**
 * The folders that patterns name, as regular expressions for paths from the base. `{js,lib}/*` names `js` and `lib`, and
 * `*\/js/*` any `js` one level down. `*.js` names none.
 */
export function findNamedFolders(patterns: string[]): string[] {
  const named = patterns.flatMap((pattern) => {
    let way = "";
    return pattern
      .split("/")
      .slice(0, -1)
      .flatMap((segment) => {
        const choices = /^@\((.*)\)$/.exec(segment)?.[1].split("|") ?? [segment];
        const isLiteral = choices.every((it) => findFirstWildcard(it) < 0);
        way += isLiteral ? `(?:${choices.map(escapeRegExp).join("|")})/` : segment === "**" ? "(?:[^/]+/)*" : "[^/]+/";
        return isLiteral ? [way] : [];
      });
  });
  return [...new Set(named)];
}

/** Parts the matches into the sources, and the files that may be a build's output. Certain output is in neither. */
export function separateOutput(
  matches: Match[],
  scope: GlobScope,
  rest: string,
  globRequest: GlobRequest,
): [Match[], doubtful: string[]] {
  const folders = scope.folders.flatMap((folder) => [folder, globRequest.host.disk.realPath(folder) ?? folder]);
  const outputs = globRequest.host.outputs?.() ?? [];
  const isInReach = outputs.some((it) => writesNear(it, folders)) || matches.some((it) => it.link);
  if (outputs.length === 0 || !isInReach) return [matches, []];

  const judge = createOutputRule(outputs, { ...scope, folders });
  const doubtful: string[] = [];
  const skipped: Skip[] = [];
  // What is skipped anyway, such as a source map, raises no doubt.
  const sources = withoutUnwanted(matches, rest, globRequest).filter(({ file, realPath }) => {
    const path = judge(file) ? file : realPath;
    const verdict = judge(path);
    if (verdict) skipped.push({ file, reason: verdict.reason });
    if (verdict?.isDoubtful) doubtful.push(path);
    return !verdict;
  });

  // A folder that holds nothing but output is listed once.
  for (const { file, reason } of globRequest.skipped ? skipped : []) {
    const folder = outputs.find((it) => isWithin(it.folder, file))?.folder;
    const others = [scope.importer, ...folders, ...doubtful, ...sources.map((it) => it.file)];
    const isAllOutput = folder && !others.some((path) => isWithin(folder, path));
    globRequest.skipped!.push(isAllOutput ? { file: folder, reason: "the build's output folder" } : { file, reason });
  }
  return [sources.length === matches.length ? matches : sources, doubtful];
}
