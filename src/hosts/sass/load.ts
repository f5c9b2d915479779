import { requireTool } from "../../model/libraries";
import type { Sass } from "./api";

/** Loads the first of `names`, each a package or a `file:` URL, that can be found from one of `places`. */
export async function loadSass(names: string[], ...places: string[]): Promise<Sass | undefined> {
  for (const name of names) {
    const sass = name.startsWith("file:") ? await import(name).catch(() => undefined) : requireTool(name, ...places);
    if (sass) return sass;
  }
  return undefined;
}
