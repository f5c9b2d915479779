import { posix } from "node:path";
import { unescape } from "node:querystring";
import { globError } from "../../model/errors";
import { describe, positionOf } from "../../model/location";
import type { StyleSite } from "../../model/sites";
import type { Task } from "../../model/task";
import { scanStylesheet } from "../../pipeline/scan/style";
import { parseClause } from "../../pipeline/syntax/sass-clause";
import { expandPartial, readStylesheet, syntaxOf, type Expander } from "./importers";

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
  const site = scanStylesheet(source, syntaxOf(file) === "indented" ? "sass" : "scss")
    .flatMap(({ keyword, targets }) => ((keyword === "import") === fromImport ? targets : []))
    .find((target) => target.isGlob && isSameUrl(target, url));
  if (!site) return undefined;

  if (site.rule.keyword === "use" && parseClause(site.clause).as !== "*") {
    const message =
      'Sass has read this file itself, so its matches cannot have namespaces of their own. Write "as *", or use ' +
      'the modern API: sass-loader\'s api: "modern", or compileString() with globImporter() as its importer.';
    throw globError(describe({ source, file }, site, message));
  }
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
