import { createRequire } from "node:module";
import type { Sass } from "./api";

/** The first of some packages or `file:` URLs that a module at `from` can load. */
export async function loadSass(names: string[], from: string): Promise<Sass | undefined> {
  for (const name of names) {
    try {
      return name.startsWith("file:") ? await import(name) : createRequire(from)(name);
    } catch {
      // Try the next.
    }
  }
  return undefined;
}
