import { relative, sep } from "node:path";

/** Whether `path` is `folder` or lies below it. */
export function isWithin(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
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

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}
