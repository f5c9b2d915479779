import { dirname, relative, resolve } from "node:path";
import { nearestManifest } from "../../../model/files/manifest";
import { toSlashes } from "../../../model/files/paths";
import { wait, type Task } from "../../../model/task";
import { dependOnFolder, resolverOf, type Query } from "../glob-request";
import { glob } from "../pattern";
import { diskTree } from "../tree";

/** The subpaths that a package's `exports` or `imports` offer below a base. */
export interface Offer {
  folder: string;
  /** A superset: conditions and precedence are left to the resolver, which is asked about each match. */
  subpaths: Set<string>;
}

/** What is offered below `base`, if that leads into `exports` or `imports` and not to a plain folder. */
export function* findOffer(base: string, query: Query): Task<Offer | undefined> {
  const context = dirname(query.importer);
  const resolver = resolverOf(query);
  if ((base || query.pattern).startsWith("#")) {
    if (base && (yield* wait(resolver.packageFolder(context, `${base}.`)))) return undefined;
    const own = nearestManifest(context, query.host);
    return own?.imports ? yield* offerOf(own.folder, own.imports, base, query) : undefined;
  }

  const name = /^(?:@[^/]+\/)?[^/]+/.exec(base)?.[0];
  if (!name || (yield* wait(resolver.folder(context, `${name}/.`)))) return undefined;
  const folder = yield* wait(resolver.packageFolder(context, `${name}/.`));
  const manifest = nearestManifest(folder ?? context, query.host);
  // With no folder of that name, the package may be importing from itself.
  if (!manifest?.exports || (!folder && manifest.name !== name)) return undefined;
  // An alias may lead to a folder inside the package.
  const inside = toSlashes(relative(manifest.folder, folder ?? manifest.folder));
  const prefix = `./${inside && `${inside}/`}${base.slice(name.length + 1)}`;
  return yield* offerOf(manifest.folder, manifest.exports, prefix, query);
}

function* offerOf(folder: string, field: unknown, prefix: string, query: Query): Task<Offer> {
  const subpaths = new Set<string>();
  const add = (subpath: string): unknown => subpath.startsWith(prefix) && subpaths.add(subpath.slice(prefix.length));
  for (const [key, value] of Object.entries(field as object)) {
    const [head, tail] = aroundStar(key);
    if (tail === undefined) add(key);
    else if (head.startsWith(prefix) || prefix.startsWith(head)) {
      // The base may already settle the first folders that the `*` stands for.
      const settled = prefix.slice(head.length);
      for (const target of new Set(stringsIn(value))) {
        for (const star of yield* starValues(folder, target, settled, query)) add(head + star + tail);
      }
    }
  }
  return { folder, subpaths };
}

/** A key or target that ends in `/` is the older way to write `/*`. */
function aroundStar(text: string): [string, string | undefined] {
  const [head, tail] = (text.endsWith("/") ? `${text}*` : text).split("*");
  return [head, tail];
}

function stringsIn(value: unknown): string[] {
  return typeof value === "string" ? [value] : Object.values(value ?? {}).flatMap(stringsIn);
}

/** Each text, starting with `settled`, that makes an existing file of `target` when put for its `*`. */
function* starValues(packageFolder: string, target: string, settled: string, query: Query): Task<string[]> {
  const [head, tail] = aroundStar(target);
  if (tail === undefined) return [];
  const start = head + settled;
  const base = start.slice(0, start.lastIndexOf("/") + 1);
  const root = base.startsWith(".")
    ? resolve(packageFolder, base)
    : yield* wait(resolverOf(query).packageFolder(packageFolder, `${base}.`));
  if (!root) return [];

  const tree = diskTree(root, { nodeModules: true }, query.host.disk);
  const files = glob(tree, ["**/*"], { dot: true }).filter((item) => !item.isFolder);
  dependOnFolder(root, query.host);
  return files
    .map(({ subpath }) => base + subpath)
    .filter((path) => path.startsWith(start) && path.endsWith(tail) && path.length > head.length + tail.length)
    .map((path) => path.slice(head.length, path.length - tail.length));
}
