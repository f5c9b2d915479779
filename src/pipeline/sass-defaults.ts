import { dirname, resolve } from "node:path";
import { findSassFiles } from "../model/files/sass-files";
import type { Member, SassDefault, StyleGlob } from "../model/glob";
import type { StyleSite } from "../model/sites";
import type { Task } from "../model/task";
import { resolveRequest } from "./match/base";
import { findMatches } from "./match/find";
import type { Query } from "./match/glob-request";
import { scanStylesheet } from "./scan/style";
import { defaultVariables, parseClause, variableKey } from "./syntax/sass-clause";
import { parseSpecifier } from "./syntax/specifier";

/** What each file of a rule with a `with` clause lets it set. */
export function* defaultsOf(members: Member[], query: Query): Task<StyleGlob["defaults"]> {
  const defaults: StyleGlob["defaults"] = new Map();
  for (const member of members) defaults.set(member, yield* findSassDefaults(member.file, query));
  return defaults;
}

/** The `!default` variables of a stylesheet, and of those that it forwards or imports. */
function* findSassDefaults(file: string, query: Query, seen = new Set<string>()): Task<SassDefault[]> {
  if (seen.has(file) || file.endsWith(".css")) return [];
  seen.add(file);
  query.host.depend("files", file);
  const source = query.host.disk.read(file) ?? "";
  const language = file.endsWith(".sass") ? "sass" : "scss";
  const defaults = defaultVariables(source, language).map((name) => ({ name, declaredIn: file }));

  for (const { keyword, targets } of scanStylesheet(source, language)) {
    for (const target of keyword === "import" || keyword === "forward" ? targets : []) {
      for (const loaded of yield* filesOf(target, { ...query, importer: file, isImportRule: keyword === "import" })) {
        defaults.push(...asForwarded(yield* findSassDefaults(loaded, query, seen), target));
      }
    }
  }
  return defaults;
}

function* filesOf({ specifier, isGlob }: StyleSite, query: Query): Task<string[]> {
  const pattern = parseSpecifier(specifier).pattern;
  const found = isGlob ? yield* findMatches({ ...query, pattern, skipped: undefined }) : undefined;
  if (found) return found.matches.map(({ file }) => file);

  for (const folder of [dirname(query.importer), ...query.follower.loadPaths]) {
    const files = findSassFiles(resolve(folder, specifier), query.isImportRule, query.host.disk);
    if (files.length > 0) return files;
  }
  const file = yield* resolveRequest("file", specifier, query);
  return file ? [file] : [];
}

/** The names under which a rule passes variables on, less those that it hides or sets for good. */
function asForwarded(defaults: SassDefault[], { clause }: StyleSite): SassDefault[] {
  const { as = "", visibility, configuration } = parseClause(clause);
  const listed = new Set(visibility.match(/\$[^\s,]+/g)?.map(variableKey));
  return defaults
    .filter(({ name }) => configuration.get(name)?.endsWith("!default") ?? true)
    .map((it) => ({ ...it, name: variableKey(as.replace("*", "")) + it.name }))
    .filter(({ name }) => listed.has(name) === visibility.startsWith("show"));
}
