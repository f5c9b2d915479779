import { relative } from "node:path";
import { toSlashes } from "../model/paths";

export function warn(message: string): void {
  console.error(`warning: ${message}`);
}

/** A path as the user would type it from the working folder. */
export function shortPath(path: string): string {
  return toSlashes(relative(process.cwd(), path)) || ".";
}
