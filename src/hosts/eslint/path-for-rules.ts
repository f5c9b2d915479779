/*
 * A resolver can give one path, and the rules read much from it: whether the import is internal, whether it needs an
 * extension, and which names it exports. A real match would be right about all but the names.
 */

import { dirname, extname, sep } from "node:path";
import { findNearestManifest } from "../../model/files/manifest";
import { isWithin, withoutExtension } from "../../model/files/paths";
import type { Glob } from "../../model/glob";
import { getLanguage, isScript } from "../../model/language";
import { createDisk } from "../../shared/disk";
import { hash } from "../../shared/hash";
import { placeStandIn } from "./stand-in";

export function choosePathForRules(
  { specifier: { pattern }, members, folders, base }: Glob,
  importer: string,
): string | null {
  const [{ file }] = members;
  const extension = extname(file);
  const language = getLanguage(file);
  // With no path, the rules go by the specifier, which here tells them all that they need.
  if (pattern.startsWith("./") && pattern.endsWith(extension)) return null;
  // The rules read no exports from an image or a stylesheet, so a real match will do.
  if (!language || !isScript(language)) return file;

  const root = findNearestManifest(dirname(importer), { disk: createDisk(), depend: () => undefined })?.folder;
  const isInProject = root && isWithin(root, file) && !file.slice(root.length).includes(`${sep}node_modules${sep}`);
  // `null` crashes no-useless-path-segments on a pattern that starts with `../`.
  const otherwise = pattern.startsWith("../") ? folders[0] : null;
  if (!isInProject) return otherwise;
  // Two globs with one stand-in are duplicates. `a/*` and `a/*.js` share theirs, as `a/b` and `a/b.js` share a file.
  const identity = (folders[0] ?? "").slice(root.length) + withoutExtension(pattern.slice(base.length));
  const name = hash(identity).slice(0, 12);
  return placeStandIn(root, name + extension) ?? otherwise;
}
