import { existsSync } from "node:fs";
import { unescape } from "node:querystring";
import { fileURLToPath, pathToFileURL } from "node:url";
import { run, wait, type Task } from "../../model/task";
import { isGlob } from "../../pipeline/syntax/specifier";
import type { CanonicalizeContext, Importer } from "./api";
import type { Expander } from "./importers";
import { standInFor } from "./stand-in";

export type LegacyImporter = (
  this: { fromImport?: boolean },
  url: string,
  previous: string,
  done: (result: unknown) => void,
) => unknown;

const STAND_IN = "glob-import-loader=";

/** `importer`, and beyond it a stand-in for each glob that Sass failed to find. */
export function withStandIns(importer: Importer, expander: Expander): Importer {
  const standIns = new Map<string, string>();
  function* canonicalize(url: string, context: CanonicalizeContext): Task<URL | null> {
    const found = yield* wait(importer.canonicalize(url, context));
    if (found || !isGlob(unescape(url)) || context.containingUrl?.protocol !== "file:") return found;
    const file = fileURLToPath(context.containingUrl);
    const contents = existsSync(file) ? yield* standInFor(url, file, context.fromImport, expander) : undefined;
    if (contents === undefined) return null;
    const standIn = pathToFileURL(file);
    standIn.search = STAND_IN + encodeURIComponent(`${context.fromImport}:${url}`);
    standIns.set(decodeURIComponent(standIn.href), contents);
    return standIn;
  }
  return {
    canonicalize: (url, context) => run(canonicalize(url, context)),
    load(url) {
      const contents = url.search ? standIns.get(decodeURIComponent(url.href)) : undefined;
      return contents === undefined
        ? importer.load(url)
        : { contents, syntax: "scss", sourceMapUrl: pathToFileURL(fileURLToPath(url)) };
    },
  };
}

/** The legacy API asks an importer only after Sass has failed, so stand-ins are all that it allows. */
export function legacyImporter(expander: Expander): LegacyImporter {
  // sass-embedded knows no folder for a stand-in, so its matches get absolute URLs, and we are asked for those.
  const matches = new Set<string>();
  const withAbsoluteUrls = (contents: string, file: string): string =>
    contents.replace(/(?<=@(?:import|forward) ["'])\.\.?\/[^"']*/g, (request) => {
      const url = new URL(request, pathToFileURL(file));
      matches.add(fileURLToPath(url));
      return url.href.replaceAll("'", "%27");
    });

  return function (url, previous, done) {
    if (url.startsWith("file:///") && matches.has(fileURLToPath(url))) return { file: fileURLToPath(url) };
    if (!isGlob(unescape(url)) || !existsSync(previous)) return null;
    const fromImport = this.fromImport ?? true;
    const file = `${previous}.${STAND_IN}${Buffer.from(`${fromImport}:${url}`).toString("hex")}.scss`;
    (async () => run(standInFor(url, previous, fromImport, expander)))().then(
      (contents) => done(contents === undefined ? null : { file, contents: withAbsoluteUrls(contents, previous) }),
      done,
    );
    return undefined;
  };
}

/** Whether a path that Sass reports is a stand-in, and no file to watch. */
export function isStandIn(path: string): boolean {
  return path.includes(STAND_IN);
}
