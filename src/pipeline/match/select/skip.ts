import { basename, dirname, extname, join, sep } from "node:path";
import type { Match } from "../../../model/glob";
import { getImportableExtensions, isSass } from "../../../model/language";
import { getStyleLanguage, type GlobRequest } from "../glob-request";
import { findIgnoredByPlace, listAbsolutePatterns } from "./ignore";

const IMPORT_ONLY = /\.import(?=\.s[ac]ss$)/;
// Outside Windows, the colon of a download's mark may be stored as U+F03A.
const LEFT_BY_WINDOWS = /^(?:thumbs\.db|desktop\.ini)$|[:\uf03a]Zone\.Identifier$/i;
const FOLDER_ICON = "Icon\r";

export function withoutImporter(matches: Match[], globRequest: GlobRequest): Match[] {
  const { importer, rootFile } = globRequest;
  const others = withoutFile(matches, importer, "the importing file", globRequest);
  return rootFile ? withoutFile(others, rootFile, "the entry stylesheet", globRequest) : others;
}

function withoutFile(matches: Match[], file: string, reason: string, globRequest: GlobRequest): Match[] {
  const realPath = globRequest.host.disk.realPath(file) ?? file;
  return without(matches, (it) => it.realPath === realPath, reason, globRequest);
}

/** Drops the files that `applies` to, and notes the reason for the command `list`. */
export function without<T extends { file: string }>(
  items: T[],
  applies: (item: T) => boolean,
  reason: string,
  { skipped }: Pick<GlobRequest, "skipped">,
): T[] {
  const dropped = new Set(items.filter(applies));
  for (const { file } of dropped) skipped?.push({ file, reason });
  return dropped.size > 0 ? items.filter((item) => !dropped.has(item)) : items;
}

/** Drops the matches that nobody means, unless `rest`, the pattern after its base, spells them out. */
export function withoutUnwanted(matches: Match[], rest: string, globRequest: GlobRequest): Match[] {
  const name = rest.slice(rest.lastIndexOf("/") + 1);
  const words = new Set(name.split(/[.{}(),|]/).slice(1));
  let kept = matches;
  const skip = (reason: string, applies: (match: Match) => boolean): void => {
    kept = without(kept, applies, reason, globRequest);
  };

  for (const pattern of listAbsolutePatterns(globRequest.settings)) {
    const files = matches.flatMap(({ file, realPath }) => [file, realPath]);
    const ignored = new Set(findIgnoredByPlace(files, pattern, globRequest.settings.nocase));
    skip('matches "ignore"', ({ file, realPath }) => ignored.has(file) || ignored.has(realPath));
  }
  if (!words.has("d")) skip("a declaration file", ({ name }) => /\.d\.[cm]?ts$/.test(name));
  if (!words.has("map")) skip("a source map", ({ name }) => name.endsWith(".map"));
  if (!words.has("hot-update")) skip("a hot update", ({ name }) => name.includes(".hot-update."));
  skip("left by Windows", ({ name }) => LEFT_BY_WINDOWS.test(name) && !words.has(extname(name).slice(1)));
  if (!name.includes("\r")) skip("left by macOS", ({ name }) => name === FOLDER_ICON);
  if (globRequest.settings.ignoreNodeModules)
    skip("under node_modules", ({ file }) => file.includes(`${sep}node_modules${sep}`));
  if (globRequest.isEntry && !name.includes("_")) skip("a Sass partial", ({ name }) => /^_.*\.s[ac]ss$/.test(name));

  const language = getStyleLanguage(globRequest);
  if (language) {
    const extensions = getImportableExtensions(language);
    const isWanted = (extension: string): boolean =>
      extensions.includes(extension) || (extension !== "" && words.has(extension.slice(1)));
    skip("not a stylesheet", ({ file }) => !isWanted(extname(file)));
    if (!words.has("css")) {
      const sources = matches.filter(({ file }) => !file.endsWith(".css") && isWanted(extname(file)));
      const twins = new Set(sources.flatMap(({ file }) => getCompiledNames(file)));
      skip("the compiled twin of a stylesheet beside it", ({ file }) => twins.has(file));
    }
  }
  if (isSass(globRequest.kind) && !words.has("import")) {
    // Under `@import`, Sass itself swaps `a.scss` for `a.import.scss`.
    const files = new Set(matches.map(({ file }) => file));
    const isSurplus = (file: string): boolean => !globRequest.isImportRule || files.has(file.replace(IMPORT_ONLY, ""));
    skip("an import-only file", ({ file }) => IMPORT_ONLY.test(file) && isSurplus(file));
  }
  return kept;
}

/** `a.css` for `a.scss`, and for `_a.scss` too. */
function getCompiledNames(file: string): string[] {
  if (!/\.(?:s[ac]ss|less)$/.test(file)) return [];
  const name = `${basename(file, extname(file))}.css`;
  return [name, name.replace(/^_/, "")].map((it) => join(dirname(file), it));
}

/** One match for each real file: the first, unless a later one reaches it without a symlink. */
export function withoutRepeats(matches: Match[], globRequest: GlobRequest): Match[] {
  const chosen = new Map<string, Match>();
  for (const match of matches) {
    const rival = chosen.get(match.realPath);
    if (!rival || (rival.link && !match.link)) chosen.set(match.realPath, match);
  }
  if (chosen.size === matches.length) return matches;
  return matches.filter((match) => {
    const winner = chosen.get(match.realPath)!;
    if (winner.file !== match.file)
      globRequest.skipped?.push({ file: match.file, reason: `the same file as ${winner.file}` });
    return winner === match;
  });
}
