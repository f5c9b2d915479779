/* Where a glob looks, as far as that decides what counts as a build's output. */

import { escapeRegExp } from "../../../model/files/paths";
import type { Match } from "../../../model/glob";
import { writesNear, type GlobScope } from "../../../model/output";
import { findFirstWildcard } from "../../syntax/specifier";
import type { GlobRequest } from "../glob-request";

/** Where a glob looks, by real paths. */
export function getScope(folders: string[], patterns: string[], { host, importer }: GlobRequest): GlobScope {
  const real = (path: string): string => host.disk.realPath(path) ?? path;
  return { importer: real(importer), folders: folders.map(real), namedFolders: findNamedFolders(patterns) };
}

/** Whether a build may write in one of a glob's folders, or where a symlink among its matches leads. */
export function isOutputInReach(matches: Match[], { folders }: GlobScope, { host }: GlobRequest): boolean {
  const outputs = host.outputs?.() ?? [];
  return outputs.some((it) => writesNear(it, folders)) || (outputs.length > 0 && matches.some((it) => it.link));
}

/**
 * The folders that patterns name, as regular expressions for paths from the base. `{js,lib}/*` names `js` and `lib`, and
 * `*\/js/*` any `js` one level down. `*.js` names none.
 */
function findNamedFolders(patterns: string[]): string[] {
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
