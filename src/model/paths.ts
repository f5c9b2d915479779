import { sep } from "node:path";

/** Whether `path` is `folder` or lies below it. */
export function isWithin(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

/** A path with `/` between its parts. Where `\` is no separator, it is part of a name and stays. */
export function toSlashes(path: string, separator: string = sep): string {
  return separator === "/" ? path : path.replaceAll(separator, "/");
}

/** The last extension of a path written with `/`. A leading dot starts none. */
export function extensionOf(path: string): string {
  const dot = path.lastIndexOf(".");
  return dot > path.lastIndexOf("/") + 1 ? path.slice(dot) : "";
}

export function withoutExtension(path: string): string {
  return path.slice(0, path.length - extensionOf(path).length);
}

const HASH_PLACEHOLDER = /\[(?:full)?hash(?::(\d+))?\]/;

export function isHashTemplate(path: string): boolean {
  return HASH_PLACEHOLDER.test(path);
}

/** Returns a test for the folder that `template` names, whatever hash stands for a `[fullhash]` in it. */
export function folderTest(template: string): (path: string) => boolean {
  const parts = template.split(HASH_PLACEHOLDER);
  if (parts.length === 1) return (path) => path === template;
  const source = parts.map((part, index) => (index % 2 ? `[\\da-f]{${part ?? "16,"}}` : escapeRegExp(part)));
  const pattern = new RegExp(`^${source.join("")}$`);
  return (path) => pattern.test(path);
}

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}
