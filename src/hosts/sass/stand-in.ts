import { existsSync } from "node:fs";
import { posix } from "node:path";
import { unescape } from "node:querystring";
import { fileURLToPath, pathToFileURL } from "node:url";
import { globError, messageOf } from "../../model/errors";
import { describe, positionOf } from "../../model/location";
import type { StyleSite } from "../../model/sites";
import type { Expander } from "../../model/source-file";
import { run, wait, type Task } from "../../model/task";
import { isGlob, parseClause } from "../../pipeline/syntax";
import type { CanonicalizeContext, Importer } from "./api";
import { expandPartial, fileAt, readStylesheet, rulesIn, syntaxOf } from "./partial";

/**
 * Where Sass has read a file itself, all that an importer gets is a glob that Sass failed to find. This writes an SCSS
 * stylesheet, to lie beside `file`, that loads the matches in the glob's place.
 */
export function* standInFor(
  url: string,
  file: string,
  fromImport: boolean,
  expander: Expander,
): Task<string | undefined> {
  const source = readStylesheet(file);
  const site = rulesIn(source, syntaxOf(file))
    .flatMap(({ keyword, targets }) => ((keyword === "import") === fromImport ? targets : []))
    .find((target) => target.isGlob && isSameUrl(target, url));
  if (!site) return undefined;

  if (needsNamespaces(site)) throw outOfReach(site, source, file);
  // The rule keeps its line, for the messages that name it.
  const rule = `${fromImport ? "@import" : "@forward"} ${site.quote}${site.specifier}${site.quote};`;
  const text = "\n".repeat(positionOf(source, site.at).line - 1) + rule;
  const expanded = yield* expandPartial(text, file, "scss", expander);
  return expanded === text ? undefined : expanded;
}

/** Sass hands a URL over normalised and encoded. */
function isSameUrl({ specifier }: StyleSite, url: string): boolean {
  const normal = (text: string): string => posix.normalize(unescape(text));
  return normal(specifier) === normal(url);
}

function needsNamespaces({ rule, clause }: StyleSite): boolean {
  return rule.keyword === "use" && parseClause(clause).as !== "*";
}

function outOfReach(site: StyleSite, source: string, file: string): Error {
  const message =
    'Sass has read this file itself, so its matches cannot have namespaces of their own. Write "as *", or load the ' +
    "file by a plain URL that no NodePackageImporter takes. With Sass's own API, give globImporter() to compileString() as its importer.";
  return globError(describe({ source, file }, site, message));
}

/** Sass rejects `@use "a/*";` while it parses, before any importer is asked. This is our error for that one, or else `error`. */
export function explained(error: unknown, { host }: Expander): unknown {
  if (!messageOf(error).includes("is not a valid Sass identifier")) return error;
  const { span, file = fileAt(span?.url) } = error as { span?: { url?: URL }; file?: string };
  if (!file || !existsSync(file)) return error;
  const source = readStylesheet(file);
  const sites = rulesIn(source, syntaxOf(file)).flatMap(({ targets }) => targets);
  const site = sites.find((it) => it.isGlob && needsNamespaces(it));
  if (!site) return error;
  host.depend("files", file);
  return outOfReach(site, source, file);
}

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
