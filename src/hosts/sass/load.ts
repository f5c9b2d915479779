import { createRequire } from "node:module";
import type { Sass } from "./api";

/** Loads the first of `names`, each a package or a `file:` URL, that can be found from one of `places`. */
export async function loadSass(names: string[], ...places: string[]): Promise<Sass | undefined> {
  for (const name of names) {
    for (const place of places) {
      try {
        return name.startsWith("file:") ? await import(name) : createRequire(place)(name);
      } catch {
        // Not installed there, so try the next place.
      }
    }
  }
  return undefined;
}
