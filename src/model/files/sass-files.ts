import { basename, dirname, extname, join } from "node:path";
import type { Disk } from "../host";

/**
 * The files that Sass would take a path to mean: with `_`, with an extension, an index file, and first of all their
 * import-only twins under `@import`. More than one is an ambiguity, which Sass refuses.
 */
export function findSassFiles(path: string, fromImport: boolean, disk: Disk): string[] {
  const extension = extname(path);
  const asPartialOrPlain = (file: string): string[] =>
    [join(dirname(file), `_${basename(file)}`), file].filter((it) => disk.kindOf(it) === "file");
  const withExtensions = (stem: string): string[] => {
    const files = [...asPartialOrPlain(`${stem}.sass`), ...asPartialOrPlain(`${stem}.scss`)];
    return files.length > 0 ? files : asPartialOrPlain(`${stem}.css`);
  };
  const orImportOnly = (stem: string, find: (stem: string) => string[]): string[] => {
    const importOnly = fromImport ? find(`${stem}.import`) : [];
    return importOnly.length > 0 ? importOnly : find(stem);
  };
  if ([".sass", ".scss", ".css"].includes(extension)) {
    return orImportOnly(path.slice(0, -extension.length), (stem) => asPartialOrPlain(stem + extension));
  }
  const files = orImportOnly(path, withExtensions);
  return files.length > 0 || disk.kindOf(path) !== "folder" ? files : orImportOnly(join(path, "index"), withExtensions);
}
