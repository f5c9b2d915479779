import { existsSync } from "node:fs";
import { posix } from "node:path";
import { unescape } from "node:querystring";
import { fileURLToPath, pathToFileURL } from "node:url";
import { getMessage, globError } from "../../model/errors";
import { formatMessage, getPosition } from "../../model/location";
import type { StyleSite } from "../../model/sites";
import type { ExpandContext } from "../../model/source-file";
import { run, wait, type Task } from "../../model/task";
import { isGlob, isNegation, parseClause } from "../../pipeline/syntax";
import type { CanonicalizeContext, Importer } from "./api";
import { expandPartial, getSassSyntax, readStylesheet, scanSassTargets, toFilePath } from "./partial";

/**
 * Where Sass has read `file` itself, we never see its text: an importer is only asked for the URL `parts/*`, which Sass
 * failed to find. The answer is a stand-in: a made-up SCSS file beside `file` that loads each match.
 */
export function* createStandIn(
  url: string,
  file: string,
  fromImport: boolean,
  expandContext: ExpandContext,
): Task<string | undefined> {
  if (!mayNeedStandIn(url) || !existsSync(file)) return undefined;
  const source = readStylesheet(file);
  const targets = scanSassTargets(source, getSassSyntax(file));
  const site = targets.find(
    (it) => (it.isGlob || it.isNegation) && (it.rule.keyword === "import") === fromImport && isSameUrl(it, url),
  );
  if (!site) return undefined;

  if (!site.isNegation && needsNamespaces(site)) throw createOutOfReachError(site, source, file);
  // The rule is padded to its own line, so that messages name the right place.
  const rule = `${fromImport ? "@import" : "@forward"} ${site.quote}${site.specifier}${site.quote};`;
  const text = "\n".repeat(getPosition(source, site.at).line - 1) + rule;
  const expanded = yield* expandPartial(text, file, "scss", expandContext, targets);
  return expanded === text ? undefined : expanded;
}

/** The stand-in for a negation is empty. */
function mayNeedStandIn(url: string): boolean {
  return isGlob(unescape(url)) || isNegation(unescape(url));
}

/** Sass hands a URL over normalised and encoded. */
function isSameUrl({ specifier }: StyleSite, url: string): boolean {
  const normal = (text: string): string => posix.normalize(unescape(text));
  return normal(specifier) === normal(url);
}

function needsNamespaces({ rule, clause }: StyleSite): boolean {
  return rule.keyword === "use" && parseClause(clause).as !== "*";
}

function createOutOfReachError(site: StyleSite, source: string, file: string): Error {
  const message =
    'Sass has read this file itself, so its matches cannot have namespaces of their own. Write "as *", or load the ' +
    "file by a plain URL that no NodePackageImporter takes. With Sass's own API, give globImporter() to compileString() as its importer.";
  return globError(formatMessage({ source, file }, site, message));
}

/**
 * Sass rejects `@use "a/*";` while it parses, because `*` is no namespace, and asks no importer. This turns that error
 * into one with the way out, and returns any other as it is.
 */
export function explainSassError(error: unknown, { host }: ExpandContext): unknown {
  if (!getMessage(error).includes("is not a valid Sass identifier")) return error;
  const { span, file = toFilePath(span?.url) } = error as { span?: { url?: URL }; file?: string };
  if (!file || !existsSync(file)) return error;
  const source = readStylesheet(file);
  const site = scanSassTargets(source, getSassSyntax(file)).find((it) => it.isGlob && needsNamespaces(it));
  if (!site) return error;
  host.depend("files", file);
  return createOutOfReachError(site, source, file);
}

const STAND_IN = "glob-import-loader=";

/** An importer that finds what `importer` finds, and answers a glob that Sass failed to find with a stand-in. */
export function withStandIns(importer: Importer, expandContext: ExpandContext): Importer {
  const standIns = new Map<string, string>();
  function* canonicalize(url: string, context: CanonicalizeContext): Task<URL | null> {
    const found = yield* wait(importer.canonicalize(url, context));
    if (found || !mayNeedStandIn(url) || context.containingUrl?.protocol !== "file:") return found;
    const file = fileURLToPath(context.containingUrl);
    const contents = yield* createStandIn(url, file, context.fromImport, expandContext);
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
