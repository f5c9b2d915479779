/* Where a glob looks, as far as that decides what counts as a build's output. */

import { escapeRegExp } from "../../../model/files/paths";
import type { Match } from "../../../model/glob";
import type { SearchHost } from "../../../model/host";
import { writesNear } from "../../../model/output";
import { findFirstWildcard } from "../../syntax/specifier";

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

export function withRealPaths(folders: string[], { disk }: SearchHost): string[] {
  const all = [...folders];
  for (const folder of folders) {
    const real = disk.realPath(folder) ?? folder;
    if (real !== folder) all.push(real);
  }
  return all;
}
