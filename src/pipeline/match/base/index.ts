/* Where the folders before the first wildcard lead. */

import { dirname, join, resolve, sep } from "node:path";
import type { FoundBy } from "../../../model/glob";
import type { Disk } from "../../../model/host";
import { isSass } from "../../../model/language";
import { wait, type Task } from "../../../model/task";
import { findFirstWildcard } from "../../syntax/specifier";
import { getResolver, getStyleLanguage, type GlobRequest } from "../glob-request";
import { findExportedSubpaths, type ExportedSubpaths } from "./package-subpaths";

const ROOT_OR_DRIVE = /^(?:\/|[a-z]:\/)/i;
const SCOPE = /^@[^/]+\/$/;

/** A pattern cut before its first wildcard. */
export interface SplitPattern {
  /** The folders as written, with a final `/`. It is empty if the pattern starts with a wildcard. */
  base: string;
  rest: string;
}

/** Where a base leads: to one or more folders, as an alias may have several targets, or into a package's `exports`. */
export type BaseLocation = FolderLocation | PackageLocation;

export interface FolderLocation {
  foundBy: FoundBy;
  folders: string[];
  /** Set if the first wildcard may stand in a package's name: the folders in which such packages are installed. */
  installedIn?: string[];
}

export interface PackageLocation {
  foundBy: FoundBy;
  exported: ExportedSubpaths;
  request: string;
}

export function splitPattern(pattern: string): SplitPattern {
  const wildcard = findFirstWildcard(pattern);
  const cut = pattern.lastIndexOf("/", wildcard < 0 ? undefined : wildcard) + 1;
  return { base: pattern.slice(0, cut), rest: pattern.slice(cut) };
}

/** The ways to find a base, in the order to try them. */
export function listBaseLookups(base: string, globRequest: GlobRequest): (() => Task<BaseLocation>)[] {
  const beside = (): Task<BaseLocation> =>
    wait({ foundBy: "importer", folders: [resolve(dirname(globRequest.importer), base)] });
  if (/^\.\.?\//.test(base)) return [beside];

  const viaResolver = (): Task<BaseLocation> => resolveBase(stripPackagePrefix(base, globRequest), globRequest);
  if (stripPackagePrefix(base, globRequest) !== base || ROOT_OR_DRIVE.test(base)) return [viaResolver];
  // `plugin-*` may name packages, but `*.js` is never meant to.
  if (base === "") return /^[#\w{]/.test(globRequest.pattern) ? [beside, viaResolver] : [beside];

  const { loadPaths, asksResolver } = globRequest.nextTool;
  const viaLoadPaths = (): Task<BaseLocation> =>
    wait({ foundBy: "loadPaths", folders: loadPaths.map((it) => resolve(it, base)) });
  return [beside, ...(asksResolver === "first" ? [viaResolver, viaLoadPaths] : [viaLoadPaths, viaResolver])];
}

/** A stylesheet's path without the `~` or `pkg:` that says to look in packages. */
export function stripPackagePrefix(path: string, globRequest: GlobRequest): string {
  return getStyleLanguage(globRequest) ? path.replace(/^(?:~(?!\/)|pkg:)/, "") : path;
}

/** The file that a path leads to through the resolver. For Sass, a partial of that name comes first. */
export function* resolveRequest(
  lookup: "file" | "fileWithoutOption",
  path: string,
  globRequest: GlobRequest,
): Task<string | false | undefined> {
  const request = stripPackagePrefix(path, globRequest);
  for (const spelling of isSass(globRequest.kind) ? [request.replace(/[^/]*$/, "_$&"), request] : [request]) {
    const file = yield* wait(getResolver(globRequest)[lookup](dirname(globRequest.importer), spelling));
    if (file !== undefined) return file;
  }
  return undefined;
}

export function* resolveBase(base: string, globRequest: GlobRequest): Task<BaseLocation> {
  const exported = ROOT_OR_DRIVE.test(base) ? undefined : yield* findExportedSubpaths(base, globRequest);
  if (exported) return { foundBy: "resolver", exported, request: base };

  const context = dirname(globRequest.importer);
  const resolver = getResolver(globRequest);
  const { disk } = globRequest.host;
  if (base === "" && !globRequest.pattern.startsWith("#"))
    return { foundBy: "resolver", folders: [], installedIn: yield* wait(resolver.targets(context, base)) };
  // Without the `.`, a tsconfig path such as `@lib/*` does not match `@lib/`.
  const first = yield* wait(resolver.folder(context, `${base}.`));
  const targets = yield* wait(resolver.targets(context, base));
  // `targets()` uses a resolver of our own, which may lack a plugin of the bundler's. If the two disagree, the bundler
  // is right.
  const agree = !first || targets.some((target) => disk.realPath(target) === disk.realPath(first));
  const folders = agree ? targets : [first];
  if (!SCOPE.test(base)) return { foundBy: "resolver", folders: withoutOtherCopies(folders, disk) };
  // `@ui/` may be an alias, a scope, or both.
  const installedIn = folders.filter((it) => it.endsWith(join(sep, "node_modules", base.slice(0, -1))));
  return { foundBy: "resolver", folders: folders.filter((it) => !installedIn.includes(it)), installedIn };
}

/**
 * With `node_modules/kit` and `../node_modules/kit`, the second is another version of the package, and no second
 * target.
 */
function withoutOtherCopies(targets: string[], disk: Disk): string[] {
  const marker = `${sep}node_modules${sep}`;
  const found = new Set<string>();
  return targets.filter((target) => {
    const at = target.lastIndexOf(marker);
    const inPackage = at < 0 ? target : target.slice(at);
    if (found.has(inPackage)) return false;
    if (disk.kindOf(target) === "folder") found.add(inPackage);
    return true;
  });
}

/** Moves into the base each leading folder, such as `[lang]`, that exists under that very name. */
export function takeLiteralFolders(
  split: SplitPattern,
  folders: string[],
  disk: Disk,
): SplitPattern & { folders: string[] } {
  const cut = split.rest.indexOf("/") + 1;
  const name = split.rest.slice(0, Math.max(cut - 1, 0));
  const isLiteral =
    name !== "" &&
    !name.includes("*") &&
    (findFirstWildcard(split.rest) >= cut || folders.some((folder) => disk.kindOf(join(folder, name)) === "folder"));
  if (!isLiteral) return { base: split.base, rest: split.rest, folders };
  const inner = { base: `${split.base}${name}/`, rest: split.rest.slice(cut) };
  return takeLiteralFolders(
    inner,
    folders.map((folder) => join(folder, name)),
    disk,
  );
}
