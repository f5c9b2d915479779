import { basename, dirname, join, relative, sep } from "node:path";

/** A path, and each folder above it up to the root. Every climb goes through this, so every climb ends. */
export function* climb(path: string): Generator<string> {
  let place = path;
  while (true) {
    yield place;
    const parent = dirname(place);
    if (parent === place) return;
    place = parent;
  }
}

/** A path in the form in which to compare it. On Windows, `c:/site` is `C:\Site`. */
export const toComparable: (path: string) => string =
  sep === "/" ? (path) => path : (path) => path.replaceAll("/", sep).toLowerCase();

/** Whether `path` is `folder` or lies below it. */
export function isWithin(folder: string, path: string): boolean {
  const outer = toComparable(folder);
  const inner = toComparable(path);
  return inner === outer || inner.startsWith(outer.endsWith(sep) ? outer : outer + sep);
}

/** The real path of what may not exist yet: that of the nearest folder that does, with the rest added. */
export function findRealPlace(path: string, disk: { realPath(path: string): string | undefined }): string {
  let rest = "";
  for (const place of climb(path)) {
    const real = disk.realPath(place);
    if (real !== undefined) return rest ? join(real, rest) : real;
    rest = join(basename(place), rest);
  }
  return path;
}

/** Each symlink on the way to a path, and on the way to what those name. A new target for any of them moves the path. */
export function listLinksOnWay(path: string, disk: { readLink(path: string): string | undefined }): string[] {
  const links: string[] = [];
  const places = new Set(climb(path));
  for (const place of places) {
    const target = disk.readLink(place);
    if (target === undefined) continue;
    links.push(place);
    for (const further of climb(target)) places.add(further);
  }
  return links;
}

/** A path with `/` between its parts. Where `\` is no separator, it is part of a name and stays. */
export function toSlashes(path: string, separator: string = sep): string {
  return separator === "/" ? path : path.replaceAll(separator, "/");
}

/** A path as the user would type it from the working folder. */
export function toShortPath(path: string): string {
  return toSlashes(relative(process.cwd(), path)) || ".";
}

/** The last extension of a path written with `/`. A leading dot starts none. */
export function getExtension(path: string): string {
  const dot = path.lastIndexOf(".");
  return dot > path.lastIndexOf("/") + 1 ? path.slice(dot) : "";
}

export function withoutExtension(path: string): string {
  return path.slice(0, path.length - getExtension(path).length);
}

/** A request as a URL that leads to the same name. A leading `#` is that of a package's `imports`. */
export function escapeForUrl(request: string): string {
  return request.replace(/(?!^)[%#?\\\t\r\n]| $/g, encodeURIComponent);
}

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}
