import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { findSassFiles } from "../../model/files/sass-files";
import { withoutBom } from "../../model/language";
import type { StyleSite } from "../../model/sites";
import type { ExpandContext } from "../../model/source-file";
import type { Task } from "../../model/task";
import { expandFile } from "../../pipeline/expand";
import { scanStylesheet } from "../../pipeline/scan";
import { createDisk } from "../../shared/disk";
import type { ImporterResult } from "./api";

/**
 * Sass reads the real disk, also where webpack has another file system. Only listings are cached, and none is made
 * through this, so it never goes stale.
 */
const sassDisk = createDisk();

export function getSassSyntax(file: string): ImporterResult["syntax"] {
  if (file.endsWith(".sass")) return "indented";
  return file.endsWith(".css") ? "css" : "scss";
}

export function readStylesheet(file: string): string {
  return withoutBom(readFileSync(file, "utf8"));
}

/** The targets of all rules that load a stylesheet. */
export function scanSassTargets(source: string, syntax: ImporterResult["syntax"]): StyleSite[] {
  // Sass follows no import in plain CSS.
  if (syntax === "css") return [];
  return scanStylesheet(source, syntax === "indented" ? "sass" : "scss").flatMap(({ targets }) => targets);
}

/** The path that a URL names, if any. sass-embedded's legacy API has a scheme of its own for files. */
export function toFilePath(url: URL | null | undefined): string | undefined {
  const href = url?.href.replace(/^legacy-importer-(?=file:)/, "");
  // `//fonts.example/css` resolves to a file URL with a host, which is no path outside Windows.
  return href?.startsWith("file:") && (!url!.host || process.platform === "win32") ? fileURLToPath(href) : undefined;
}

/** The files that Sass would take a URL to mean. More than one is an ambiguity. */
export function findFilesAtUrl(url: URL, fromImport: boolean): string[] {
  const path = toFilePath(url);
  return path ? findSassFiles(path, fromImport, sassDisk) : [];
}

/** The files that a URL means in the first of `folders` that has any. */
export function findFilesInFolders(folders: string[], url: string, fromImport: boolean): string[] {
  for (const folder of folders) {
    const base = pathToFileURL(join(folder, "/"));
    const files = URL.canParse(url, base.href) ? findFilesAtUrl(new URL(url, base), fromImport) : [];
    if (files.length > 0) return files;
  }
  return [];
}

export function* expandPartial(
  source: string,
  file: string,
  syntax: ImporterResult["syntax"],
  { options, host, rootFile }: ExpandContext,
  allTargets?: StyleSite[],
): Task<string> {
  if (syntax === "css") return source;
  const language = syntax === "indented" ? "sass" : "scss";
  const input = { source: withoutBom(source), file, language, rootFile, allTargets, isCompilerInput: true } as const;
  return (yield* expandFile(input, options, host))?.code ?? source;
}

export function* loadPartial(file: string, expandContext: ExpandContext): Task<ImporterResult> {
  const syntax = getSassSyntax(file);
  expandContext.host.depend("files", file);
  const contents = yield* expandPartial(readStylesheet(file), file, syntax, expandContext);
  return { contents, syntax, sourceMapUrl: pathToFileURL(file) };
}
