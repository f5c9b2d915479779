import { createRequire } from "node:module";
import type { Sass } from "./api";

/** The first of some packages or `file:` URLs that a module at one of `places` can load. */
export async function loadSass(names: string[], ...places: string[]): Promise<Sass | undefined> {
  for (const name of names) {
    for (const place of places) {
      try {
        return name.startsWith("file:") ? await import(name) : createRequire(place)(name);
      } catch {
        // Try the next.
      }
    }
  }
  return undefined;
}
