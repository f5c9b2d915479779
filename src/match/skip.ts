import { extname, sep } from "node:path";
import { importableExtensions, isSass } from "../language";
import { realPath } from "./listing";
import { styleLanguageOf, type Match, type Query } from "./query";

type Rule = [reason: string, applies: (match: Match) => boolean];

const IMPORT_ONLY = /\.import(?=\.s[ac]ss$)/;

/** Drops the matches that nobody means, unless `rest`, the pattern after its base, spells them out. */
export function withoutUnwanted(matches: Match[], rest: string, query: Query): Match[] {
  const rules = rulesFor(matches, rest.slice(rest.lastIndexOf("/") + 1), query);
  return matches.filter((match) => {
    const broken = rules.find(([, applies]) => applies(match));
    if (broken) query.skipped?.push({ file: match.file, reason: broken[0] });
    return !broken;
  });
}

function rulesFor(matches: Match[], name: string, query: Query): Rule[] {
  const words = new Set(name.split(/[.{}(),|]/).slice(1));
  const importer = realPath(query.importer) ?? query.importer;
  const rules: Rule[] = [["the importing file", (match) => match.realPath === importer]];

  if (!words.has("d")) rules.push(["a declaration file", ({ file }) => /\.d\.[cm]?ts$/.test(file)]);
  if (!words.has("map")) rules.push(["a source map", ({ file }) => file.endsWith(".map")]);
  if (query.settings.ignoreNodeModules) {
    rules.push(["under node_modules", ({ file }) => file.includes(`${sep}node_modules${sep}`)]);
  }
  const written = query.host.output?.files;
  if (written?.size) rules.push(["written by the build", ({ file }) => written.has(file)]);

  const language = styleLanguageOf(query);
  if (language) {
    const extensions = importableExtensions(language);
    const isWanted = (extension: string): boolean =>
      extensions.includes(extension) || (extension !== "" && words.has(extension.slice(1)));
    rules.push(["not a stylesheet", ({ file }) => !isWanted(extname(file))]);
  }
  if (isSass(query.kind) && !words.has("import")) {
    // Under `@import`, Sass itself swaps `a.scss` for `a.import.scss`.
    const files = new Set(matches.map(({ file }) => file));
    const isSurplus = (file: string): boolean => !query.isImportRule || files.has(file.replace(IMPORT_ONLY, ""));
    rules.push(["an import-only file", ({ file }) => IMPORT_ONLY.test(file) && isSurplus(file)]);
  }
  return rules;
}

/** One match for each real file: the first, unless a later one reaches it without a symlink. */
export function withoutRepeats(matches: Match[], query: Query): Match[] {
  const chosen = new Map<string, Match>();
  for (const match of matches) {
    const rival = chosen.get(match.realPath);
    if (!rival || (rival.throughLink && !match.throughLink)) chosen.set(match.realPath, match);
  }
  if (chosen.size === matches.length) return matches;
  return matches.filter((match) => {
    const winner = chosen.get(match.realPath)!;
    if (winner.file !== match.file)
      query.skipped?.push({ file: match.file, reason: `the same file as ${winner.file}` });
    return winner === match;
  });
}
