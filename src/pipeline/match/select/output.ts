import { escapeRegExp, isWithin } from "../../../model/files/paths";
import type { Match, Skip } from "../../../model/glob";
import type { SearchHost } from "../../../model/host";
import { createOutputRule, writesNear, type GlobScope } from "../../../model/output";
import { findFirstWildcard } from "../../syntax/specifier";
import type { GlobRequest } from "../glob-request";
import { withoutUnwanted } from "./skip";

/**
 * The folders that patterns name, as regular expressions for paths from the base. `{js,lib}/*` names `js` and `lib`, and
 * `*\/js/*` any `js` one level down. `*.js` names none.
 */
export function findNamedFolders(patterns: string[]): string[] {
  if (!patterns.some((pattern) => pattern.includes("/"))) return [];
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

/** Whether a build may write in one of a glob's folders, or where a symlink among its matches leads. */
export function isOutputInReach(matches: Match[], folders: string[], host: SearchHost): boolean {
  const outputs = host.outputs?.() ?? [];
  const reached = withRealPaths(folders, host);
  return outputs.some((it) => writesNear(it, reached)) || (outputs.length > 0 && matches.some((it) => it.link));
}

function withRealPaths(folders: string[], { disk }: SearchHost): string[] {
  return folders.concat(folders.map((folder) => disk.realPath(folder) ?? folder));
}

/** Parts the matches into the sources, and the files that may be a build's output. Certain output is in neither. */
export function separateOutput(
  matches: Match[],
  scope: GlobScope,
  rest: string,
  globRequest: GlobRequest,
): [Match[], doubtful: string[]] {
  const folders = withRealPaths(scope.folders, globRequest.host);
  const outputs = globRequest.host.outputs?.() ?? [];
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
