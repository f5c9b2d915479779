/* Where the folders before the first wildcard lead. */

import { dirname, join, resolve, sep } from "node:path";
import type { Disk } from "../../../model/host";
import { isSass } from "../../../model/language";
import { wait, type Task } from "../../../model/task";
import { firstWildcard } from "../../syntax/specifier";
import { resolverOf, styleLanguageOf, type Query } from "../glob-request";
import { findOffer, type Offer } from "./package-subpaths";

const ROOT_OR_DRIVE = /^(?:\/|[a-z]:\/)/i;

/** A pattern cut before its first wildcard. */
export interface Split {
  /** The folders as written, with a final `/`, or nothing. */
  base: string;
  rest: string;
}

/** Where a base leads: to folders, of which an earlier hides a later one's files, or into a package's subpaths. */
export type Place = { route: Route } & ({ folders: string[] } | { offer: Offer; request: string });

/** What led to a place. */
export type Route = "importer" | "resolver" | "loadPaths";

export function splitPattern(pattern: string): Split {
  const wildcard = firstWildcard(pattern);
  const cut = pattern.lastIndexOf("/", wildcard < 0 ? undefined : wildcard) + 1;
  return { base: pattern.slice(0, cut), rest: pattern.slice(cut) };
}

/** The ways to find a base, in the order to try them. */
export function placesToTry(base: string, query: Query): (() => Task<Place>)[] {
  const beside = (): Task<Place> => wait({ route: "importer", folders: [resolve(dirname(query.importer), base)] });
  if (/^\.\.?\//.test(base)) return [beside];

  const viaResolver = (): Task<Place> => resolveBase(asRequest(base, query), query);
  if (asRequest(base, query) !== base || ROOT_OR_DRIVE.test(base)) return [viaResolver];
  if (base === "") return query.pattern.startsWith("#") ? [beside, viaResolver] : [beside];

  const { loadPaths, asksResolver } = query.follower;
  const viaLoadPaths = (): Task<Place> =>
    wait({ route: "loadPaths", folders: loadPaths.map((it) => resolve(it, base)) });
  return [beside, ...(asksResolver === "first" ? [viaResolver, viaLoadPaths] : [viaLoadPaths, viaResolver])];
}

/** A stylesheet's path without the `~` or `pkg:` that says to look in packages. */
export function asRequest(path: string, query: Query): string {
  return styleLanguageOf(query) ? path.replace(/^(?:~(?!\/)|pkg:)/, "") : path;
}

/** The file that a path leads to through the resolver. For Sass, a partial of that name comes first. */
export function* resolveRequest(lookup: "file" | "followed", path: string, query: Query): Task<string | undefined> {
  const request = asRequest(path, query);
  for (const spelling of isSass(query.kind) ? [request.replace(/[^/]*$/, "_$&"), request] : [request]) {
    const file = yield* wait(resolverOf(query)[lookup](dirname(query.importer), spelling));
    if (file) return file;
  }
  return undefined;
}

export function* resolveBase(base: string, query: Query): Task<Place> {
  const offer = ROOT_OR_DRIVE.test(base) ? undefined : yield* findOffer(base, query);
  if (offer) return { route: "resolver", offer, request: base };

  const context = dirname(query.importer);
  const resolver = resolverOf(query);
  const { disk } = query.host;
  // Without the `.`, a tsconfig path such as `@lib/*` does not match `@lib/`.
  const first = yield* wait(resolver.folder(context, `${base}.`));
  const targets = withoutOtherCopies(yield* wait(resolver.targets(context, base)), disk);
  // The bundler's own answer stands where it has plugins that the search for further targets did not see.
  const agree = !first || targets.some((target) => disk.realPath(target) === disk.realPath(first));
  return { route: "resolver", folders: agree ? targets : [first] };
}

/** A copy of a package further up is another version of it, and no further target. */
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
export function takeLiteralFolders(split: Split, folders: string[], disk: Disk): Split & { folders: string[] } {
  const cut = split.rest.indexOf("/") + 1;
  const name = split.rest.slice(0, Math.max(cut - 1, 0));
  const isLiteral =
    name !== "" &&
    !name.includes("*") &&
    (firstWildcard(split.rest) >= cut || folders.some((folder) => disk.kindOf(join(folder, name)) === "folder"));
  if (!isLiteral) return { ...split, folders };
  const inner = { base: `${split.base}${name}/`, rest: split.rest.slice(cut) };
  return takeLiteralFolders(
    inner,
    folders.map((folder) => join(folder, name)),
    disk,
  );
}
