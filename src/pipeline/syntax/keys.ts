import { Problem } from "../../model/errors";
import { getStem, type Match } from "../../model/glob";
import { scule } from "../../model/libraries";
import type { Options } from "../../model/options";

/** The styles that go by a file's path alone. */
export type KeyStyle = Exclude<Extract<Options["key"], string>, "wildcard">;

/** A file's key. In a tree, `/` separates its levels. */
export function getKey(match: Match, base: string, style: KeyStyle, inTree: boolean): string {
  if (style === "file") return match.subpath;
  if (style === "path") return base + match.subpath;
  const stem = getStem(match);
  const name = stem.endsWith("/index") ? stem.slice(0, -"/index".length) : stem;
  if (style === "name") return name;
  if (style === "dotted") return inTree ? name : name.replaceAll("/", ".");
  return name
    .split("/")
    .slice(inTree ? 0 : -1)
    .map((part) => convertCase(part, style))
    .join("/");
}

export function convertCase(name: string, style: "camel" | "pascal" | "snake"): string {
  const words = name.replace(/[^\p{L}\p{M}\p{N}]+/gu, "-").replace(/^-|-$/g, "");
  return scule()[`${style}Case`](words) || name;
}

export function checkKey(key: unknown, file: string): string {
  if (typeof key === "string") return key;
  throw new Problem(`the "key" function returned ${typeof key} for ${file}. It must return a string.`);
}
