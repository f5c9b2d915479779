import { posix, relative, sep } from "node:path";
import type { FileSystemAdapter } from "fast-glob";
import type { Match } from "../../../model/glob";
import { fastGlob } from "../../../model/libraries";
import { memo, memoize } from "../../../model/memo";
import type { Tree } from "../tree/paths";
import { checkExpandedLength } from "./braces";
import { spellsDot, toFastGlob } from "./dialect";
import { mask, unmask } from "./mask";
import { createStepCheck } from "./steps";
import { createUnitSpelling } from "./unicode";

export interface GlobOptions {
  ignore?: string[];
  /** Let wildcards match dotfiles. */
  dot?: boolean;
  nocase?: boolean;
}

// fast-glob resolves paths against a working folder. This made-up one is deep enough that a `..` in a pattern never
// reaches `/`.
const ROOT = "/\uf8ff".repeat(16);

/**
 * What fast-glob gets in place of a `Dirent` or `Stats`. Names that look the same to a pattern, such as `a.js` and
 * `A.js` under `nocase`, share one.
 */
class FakeDirent {
  readonly items: Match[] = [];

  constructor(readonly name: string) {}
  isDirectory(): boolean {
    return this.items.some(({ isFolder }) => isFolder);
  }
  isFile(): boolean {
    return !this.isDirectory();
  }
}
for (const kind of ["SymbolicLink", "BlockDevice", "CharacterDevice", "FIFO", "Socket"]) {
  Object.assign(FakeDirent.prototype, { [`is${kind}`]: () => false });
}

/** Runs fast-glob on a tree, which it takes for a file system. No pattern holds braces, nor does one in `ignore`. */
export function runFastGlob(tree: Tree, patterns: string[], { ignore = [], dot, nocase }: GlobOptions): Match[] {
  const dotsSpelled = patterns.some(spellsDot);
  // fast-glob's own option would miss a name that has no wildcard, since it looks that up as it stands.
  const fold = (text: string): string => (nocase ? text.toLowerCase() : text);
  const spell = createUnitSpelling([...patterns, ...ignore].map(fold));
  const asUnits = (text: string): string => spell(fold(text));
  const checkSteps = createStepCheck([...patterns, ...ignore].map(asUnits));

  /** The names in a folder, by the masked spelling that fast-glob sees. `path` is in that spelling too. */
  const list = memoize((path: string): Map<string, FakeDirent> => {
    const shown = new Map<string, FakeDirent>();
    const isOutermost = path === "" || posix.basename(path) === "..";
    const subpaths = isOutermost ? [unmask(path)] : (find(path)?.items.map(({ subpath }) => subpath) ?? []);
    for (const item of subpaths.flatMap(tree.list)) {
      const name = mask(asUnits(item.name));
      checkSteps(path ? `${path}/${name}` : name);
      memo(shown, name, () => new FakeDirent(name)).items.push(item);
    }
    return shown;
  });
  const find = (path: string): FakeDirent | undefined => {
    const lastSlash = path.lastIndexOf("/");
    const folder = lastSlash < 0 ? "" : path.slice(0, lastSlash);
    const name = path.slice(lastSlash + 1);
    return list(folder).get(name);
  };

  const fromRoot = (path: string): string => relative(ROOT, path).replaceAll(sep, "/");
  const readdirSync = (path: string): FakeDirent[] =>
    [...list(fromRoot(path)).values()].filter(({ name }) => dot || dotsSpelled || name[0] !== ".");
  const statSync = (path: string): FakeDirent => {
    const shown = find(fromRoot(path));
    if (!shown) throw Object.assign(new Error(`No such file: ${path}`), { code: "ENOENT" });
    return shown;
  };

  const translate = (globs: string[], { guardDots }: { guardDots: boolean }): string[] =>
    checkExpandedLength(globs.map((pattern) => toFastGlob(asUnits(pattern), guardDots)).filter(Boolean));
  // Once a pattern spells a dot, dotfiles are listed for all of it, and its other parts must not match them.
  const guardDots = dotsSpelled && !dot;
  const found = fastGlob().sync(translate(patterns, { guardDots }), {
    cwd: ROOT,
    fs: { readdirSync, statSync, lstatSync: statSync } as unknown as Partial<FileSystemAdapter>,
    ignore: translate(ignore, { guardDots: false }),
    dot,
    braceExpansion: false,
    followSymbolicLinks: false,
    objectMode: true,
    onlyFiles: false,
    unique: patterns.length > 1,
  });
  return found.flatMap(
    ({ dirent, path }) => (dirent instanceof FakeDirent ? (dirent as FakeDirent) : find(path)!).items,
  );
}
