import { escapeRegExp, isWithin } from "../../../model/files/paths";
import type { Match, ResolvedBase } from "../../../model/glob";
import { REASONS } from "../../../model/output";
import { findFirstWildcard } from "../../syntax/specifier";
import type { GlobRequest } from "../glob-request";

/** The matches that are no build's output, and the scope by which that can be checked once the build has run. */
export function separateOutput(
  matches: Match[],
  folders: string[],
  patterns: string[],
  globRequest: GlobRequest,
): [Match[], ResolvedBase["scope"]] {
  const { disk, output } = globRequest.host;
  if (!output) return [matches, undefined];
  const [importer, ...bases] = [globRequest.importer, ...folders].map((path) => disk.realPath(path) ?? path);
  const namedFolders = [...new Set(patterns.flatMap(findNamedFolders))];
  const scope = { importer, isEntry: globRequest.isEntry, folders: bases, namedFolders, skipped: [] };
  // A symlink among the matches may lead anywhere.
  if (!output.isNear(bases) && !matches.some(({ link }) => link)) return [matches, scope];

  const judge = output.judge(scope);
  // What is skipped anyway, as the importer is, raises no doubt.
  const skipped = new Set(matches.map(({ realPath }) => realPath).filter((it) => it !== importer && judge(it)));
  const sources = matches.filter(({ realPath }) => !skipped.has(realPath));

  if (globRequest.skipped) {
    // A folder that holds nothing but output is listed once.
    const doubted = [...skipped].filter((file) => judge(file) === "doubt");
    const others = [importer, ...bases, ...doubted, ...sources.map(({ realPath }) => realPath)];
    const whole = output.folders().filter((folder) => !others.some((it) => isWithin(folder, it)));
    for (const file of skipped) {
      const folder = whole.find((it) => isWithin(it, file));
      const reason = folder ? "the build's output folder" : REASONS[judge(file)!];
      globRequest.skipped.push({ file: folder ?? file, reason });
    }
  }
  return [sources, { ...scope, skipped: [...skipped] }];
}

/**
 * The folders that a pattern names, as regular expressions for paths from the base. `{js,lib}/*` names `js` and `lib`, and
 * `*\/js/*` any `js` one level down. `*.js` names none.
 */
function findNamedFolders(pattern: string): string[] {
  let way = "";
  return (pattern.match(/[^/]+(?=\/)/g) ?? []).flatMap((segment) => {
    const choices = /^@\((.*)\)$/.exec(segment)?.[1].split("|") ?? [segment];
    const isLiteral = choices.every((it) => findFirstWildcard(it) < 0);
    way += isLiteral ? `(?:${choices.map(escapeRegExp).join("|")})/` : segment === "**" ? "(?:[^/]+/)*" : "[^/]+/";
    return isLiteral ? way : [];
  });
}
