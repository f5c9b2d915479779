/* Where the folders before the first wildcard lead. */

import { dirname, join, resolve, sep } from "node:path";
import { isSass } from "../../../model/language";
import { loaderUtils } from "../../../model/libraries";
import { wait, type Task } from "../../../model/task";
import { firstWildcard } from "../../syntax/specifier";
import { resolverOf, styleLanguageOf, type Query } from "../query";
import { isFolder, realPath } from "../tree/disk";
import { findOffer, type Offer } from "./package-subpaths";

const ROOT_OR_DRIVE = /^(?:\/|[a-z]:\/)/i;

/** A pattern cut before its first wildcard. */
export interface Split {
  /** The folders as written, with a final `/`, or nothing. */
  base: string;
  rest: string;
}

/** Where a base leads: to folders, of which an earlier hides a later one's files, or into a package's subpaths. */
export type Place = { folders: string[] } | { offer: Offer; request: string };

export function splitPattern(pattern: string): Split {
  const wildcard = firstWildcard(pattern);
  const cut = pattern.lastIndexOf("/", wildcard < 0 ? undefined : wildcard) + 1;
  return { base: pattern.slice(0, cut), rest: pattern.slice(cut) };
}

/** The ways to find a base, in the order to try them. */
export function placesToTry(base: string, query: Query): (() => Task<Place>)[] {
  const context = dirname(query.importer);
  const inFolder = (folder: string) => () => wait<Place>({ folders: [resolve(folder, base)] });
  if (/^\.\.?\//.test(base)) return [inFolder(context)];

  if (styleLanguageOf(query) && /^~(?!\/)/.test(base)) {
    const { urlToRequest } = loaderUtils();
    // It drops all up to the last `~`, so it must not see the later folders.
    const cut = base.indexOf("/") + 1;
    return [() => resolveBase(urlToRequest(base.slice(0, cut)) + base.slice(cut), query)];
  }

  const viaResolver = (): Task<Place> => resolveBase(base, query);
  if (ROOT_OR_DRIVE.test(base)) return [viaResolver];
  const viaLoadPaths = (): Task<Place> => wait({ folders: query.host.loadPaths().map((path) => resolve(path, base)) });
  if (base === "") return query.pattern.startsWith("#") ? [inFolder(context), viaResolver] : [inFolder(context)];
  return [inFolder(context), viaResolver, ...(isSass(query.kind) ? [viaLoadPaths] : [])];
}

export function* resolveBase(base: string, query: Query): Task<Place> {
  const offer = ROOT_OR_DRIVE.test(base) ? undefined : yield* findOffer(base, query);
  if (offer) return { offer, request: base };

  const context = dirname(query.importer);
  const resolver = resolverOf(query);
  // Without the `.`, a tsconfig path such as `@lib/*` does not match `@lib/`.
  const first = yield* wait(resolver.folder(context, `${base}.`));
  const targets = withoutOtherCopies(yield* wait(resolver.targets(context, base)));
  // The bundler's own answer stands where it has plugins that the search for further targets did not see.
  const agree = !first || targets.some((target) => isFolder(target) && realPath(target) === realPath(first));
  return { folders: agree ? targets : [first] };
}

/** A copy of a package further up is another version of it, and no further target. */
function withoutOtherCopies(targets: string[]): string[] {
  const marker = `${sep}node_modules${sep}`;
  const found = new Set<string>();
  return targets.filter((target) => {
    const at = target.lastIndexOf(marker);
    const inPackage = at < 0 ? target : target.slice(at);
    if (found.has(inPackage)) return false;
    if (isFolder(target)) found.add(inPackage);
    return true;
  });
}

/** Moves into the base each leading folder, such as `[lang]`, that exists under that very name. */
export function takeLiteralFolders(split: Split, folders: string[]): Split & { folders: string[] } {
  const cut = split.rest.indexOf("/") + 1;
  const name = split.rest.slice(0, Math.max(cut - 1, 0));
  const isLiteral =
    name !== "" &&
    !name.includes("*") &&
    (firstWildcard(split.rest) >= cut || folders.some((folder) => isFolder(join(folder, name))));
  if (!isLiteral) return { ...split, folders };
  const inner = { base: `${split.base}${name}/`, rest: split.rest.slice(cut) };
  return takeLiteralFolders(
    inner,
    folders.map((folder) => join(folder, name)),
  );
}
