import { dirname, relative, resolve } from "node:path";
import { findNearestManifest } from "../../../model/files/manifest";
import { toSlashes } from "../../../model/files/paths";
import { wait, type Task } from "../../../model/task";
import { dependOnFolder, getResolver, type GlobRequest } from "../glob-request";
import { glob } from "../pattern";
import { createDiskTree } from "../tree";

/** The subpaths that a package's `exports` or `imports` have below a base. */
export interface ExportedSubpaths {
  folder: string;
  /** A superset: conditions and precedence are left to the resolver, which is asked about each match. */
  subpaths: Set<string>;
}

/** The subpaths below `base`, if that leads into `exports` or `imports` and not to a plain folder. */
export function* findExportedSubpaths(base: string, globRequest: GlobRequest): Task<ExportedSubpaths | undefined> {
  const context = dirname(globRequest.importer);
  const resolver = getResolver(globRequest);
  if ((base || globRequest.pattern).startsWith("#")) {
    if (base && (yield* wait(resolver.packageFolder(context, `${base}.`)))) return undefined;
    const own = findNearestManifest(context, globRequest.host);
    return own?.imports ? yield* listSubpaths(own.folder, own.imports, base, globRequest) : undefined;
  }

  const name = /^(?:@[^/]+\/)?[^/]+/.exec(base)?.[0];
  if (!name || (yield* wait(resolver.folder(context, `${name}/.`)))) return undefined;
  const folder = yield* wait(resolver.packageFolder(context, `${name}/.`));
  const manifest = findNearestManifest(folder ?? context, globRequest.host);
  // With no folder of that name, the package may be importing from itself.
  if (!manifest?.exports || (!folder && manifest.name !== name)) return undefined;
  // An alias may lead to a folder inside the package.
  const inside = toSlashes(relative(manifest.folder, folder ?? manifest.folder));
  const prefix = `./${inside && `${inside}/`}${base.slice(name.length + 1)}`;
  return yield* listSubpaths(manifest.folder, manifest.exports, prefix, globRequest);
}

function* listSubpaths(
  folder: string,
  field: unknown,
  prefix: string,
  globRequest: GlobRequest,
): Task<ExportedSubpaths> {
  const subpaths = new Set<string>();
  const add = (subpath: string): unknown => subpath.startsWith(prefix) && subpaths.add(subpath.slice(prefix.length));
  for (const [key, value] of Object.entries(field as object)) {
    const [head, tail] = splitAtStar(key);
    if (tail === undefined) add(key);
    else if (head.startsWith(prefix) || prefix.startsWith(head)) {
      // With the key `./*` and the base `./icons/`, the `*` must start with `icons/`.
      const settled = prefix.slice(head.length);
      for (const target of new Set(collectStrings(value))) {
        for (const star of yield* findStarValues(folder, target, settled, globRequest)) add(head + star + tail);
      }
    }
  }
  return { folder, subpaths };
}

/** A key or target that ends in `/` is the older way to write `/*`. */
function splitAtStar(text: string): [string, string | undefined] {
  const [head, tail] = (text.endsWith("/") ? `${text}*` : text).split("*");
  return [head, tail];
}

function collectStrings(value: unknown): string[] {
  return typeof value === "string" ? [value] : Object.values(value ?? {}).flatMap(collectStrings);
}

/**
 * The values of `*` for which `target` is an existing file: `a` for `./src/*.js` if `src/a.js` exists. Each starts with
 * `settled`.
 */
function* findStarValues(
  packageFolder: string,
  target: string,
  settled: string,
  globRequest: GlobRequest,
): Task<string[]> {
  const [head, tail] = splitAtStar(target);
  if (tail === undefined) return [];
  const start = head + settled;
  const base = start.slice(0, start.lastIndexOf("/") + 1);
  const root = base.startsWith(".")
    ? resolve(packageFolder, base)
    : yield* wait(getResolver(globRequest).packageFolder(packageFolder, `${base}.`));
  if (!root) return [];

  const tree = createDiskTree(root, { nodeModules: true }, globRequest.host.disk);
  const files = glob(tree, ["**/*"], { dot: true }).filter((item) => !item.isFolder);
  dependOnFolder(root, globRequest.host);
  return files
    .map(({ subpath }) => base + subpath)
    .filter((path) => path.startsWith(start) && path.endsWith(tail) && path.length > head.length + tail.length)
    .map((path) => path.slice(head.length, path.length - tail.length));
}
