import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { globError } from "../../model/errors";
import type { Host } from "../../model/host";
import type { Options } from "../../model/options";
import { run, wait, type Task } from "../../model/task";
import { expandSource } from "../../pipeline/expand";
import { findSassFiles } from "../../pipeline/match/tree/sass-file";
import { mayHoldGlob } from "../../pipeline/scan/quick";
import type { FileImporter, Importer, Loaded } from "./api";

/** The options and the host that partials are expanded with. */
export interface Expander {
  options: Options;
  host: Host;
}

export function syntaxOf(file: string): Loaded["syntax"] {
  return file.endsWith(".sass") ? "indented" : file.endsWith(".css") ? "css" : "scss";
}

export function readStylesheet(file: string): string {
  return readFileSync(file, "utf8").replace(/^\uFEFF/, "");
}

export function* expandPartial(
  source: string,
  file: string,
  syntax: Loaded["syntax"],
  { options, host }: Expander,
): Task<string> {
  // Sass follows no import in plain CSS.
  if (syntax === "css" || !mayHoldGlob(source, "scss")) return source;
  const input = {
    source: source.replace(/^\uFEFF/, ""),
    file,
    language: syntax === "indented" ? "sass" : "scss",
  } as const;
  return (yield* expandSource(input, options, host))?.code ?? source;
}

/** Finds and reads files as Sass does, and expands their globs. With a `loadPath`, it stands in for that path. */
export function diskImporter(expander: Expander, loadPath?: string): Importer {
  const base = loadPath === undefined ? undefined : pathToFileURL(join(loadPath, "/"));
  return {
    canonicalize: (url, { fromImport }) =>
      URL.canParse(url, base?.href) ? findFile(new URL(url, base), fromImport) : null,
    load: (url) => run(loadFile(url, expander)),
  };
}

export function findFile(url: URL, fromImport: boolean): URL | null {
  // `//fonts.example/css` resolves to a file URL with a host, which is no path outside Windows.
  if (url.protocol !== "file:" || (url.host && process.platform !== "win32")) return null;
  const files = findSassFiles(fileURLToPath(url), fromImport);
  if (files.length > 1) throw globError(`It's not clear which file to import. Found:\n  ${files.join("\n  ")}`);
  return files.length === 1 ? pathToFileURL(files[0]) : null;
}

function* loadFile(url: URL, expander: Expander): Task<Loaded> {
  const file = fileURLToPath(url);
  const syntax = syntaxOf(file);
  expander.host.depend("files", file);
  return { contents: yield* expandPartial(readStylesheet(file), file, syntax, expander), syntax, sourceMapUrl: url };
}

/** An importer that finds what `importer` finds, and expands the globs in it. */
export function expanding(importer: object, expander: Expander): object {
  if ("findFileUrl" in importer) return aroundFileImporter(importer as FileImporter, expander);
  // Sass's own package importer is opaque.
  return "canonicalize" in importer && "load" in importer ? aroundImporter(importer as Importer, expander) : importer;
}

function aroundImporter(importer: Importer, expander: Expander): Importer {
  function* load(url: URL): Task<Loaded | null> {
    const loaded = yield* wait(importer.load(url));
    if (!loaded || url.protocol !== "file:" || typeof loaded.contents !== "string") return loaded;
    return { ...loaded, contents: yield* expandPartial(loaded.contents, fileURLToPath(url), loaded.syntax, expander) };
  }
  return {
    nonCanonicalScheme: importer.nonCanonicalScheme,
    // sass-loader's importer takes the `#` or `?` in a file's name for the start of a fragment or a query.
    canonicalize: (url, context) =>
      (/^file:.*%(?:23|3F)/.test(url) && findFile(new URL(url), context.fromImport)) ||
      importer.canonicalize(url, context),
    load: (url) => run(load(url)),
  };
}

/** A file importer only points at files, which Sass would read itself. */
function aroundFileImporter(importer: FileImporter, expander: Expander): Importer {
  function* canonicalize(...[url, context]: Parameters<Importer["canonicalize"]>): Task<URL | null> {
    const pointed = url.startsWith("file:") ? new URL(url) : yield* wait(importer.findFileUrl(url, context));
    return pointed ? findFile(pointed, context.fromImport) : null;
  }
  return { canonicalize: (url, context) => run(canonicalize(url, context)), load: diskImporter(expander).load };
}
