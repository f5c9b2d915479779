import type { GlobMember, SassDefault, StyleGlob } from "../model/glob";
import type { StyleSite } from "../model/sites";
import type { Task } from "../model/task";
import { findMatches } from "./match/find";
import type { GlobRequest } from "./match/glob-request";
import { findNamedFiles, matchNegation } from "./match/negation";
import { scanStylesheet } from "./scan/style";
import { findDefaultVariables, normalizeVariable, parseClause } from "./syntax/sass-clause";
import { parseSpecifier } from "./syntax/specifier";

/** For each match of `@use "a/*" with (…)`, the variables that it lets `with` set. */
export function* findDefaultsByMember(members: GlobMember[], globRequest: GlobRequest): Task<StyleGlob["defaults"]> {
  const defaults: StyleGlob["defaults"] = new Map();
  for (const member of members) defaults.set(member, yield* findSassDefaults(member.file, globRequest));
  return defaults;
}

/** The `!default` variables of a stylesheet, and of those that it forwards or imports. */
function* findSassDefaults(file: string, globRequest: GlobRequest, seen = new Set<string>()): Task<SassDefault[]> {
  if (seen.has(file) || file.endsWith(".css")) return [];
  seen.add(file);
  globRequest.host.depend("files", file);
  const source = globRequest.host.disk.read(file) ?? "";
  const language = file.endsWith(".sass") ? "sass" : "scss";
  const defaults = findDefaultVariables(source, language).map((name) => ({ name, declaredIn: file }));

  const targets = scanStylesheet(source, language).flatMap((rule) => rule.targets);
  const inFile = { ...globRequest, importer: file, skipped: undefined };
  const negated = new Set<string>();
  for (const { specifier } of targets.filter(({ isNegation }) => isNegation)) {
    const { files } = yield* matchNegation({ ...inFile, pattern: parseSpecifier(specifier).pattern });
    for (const path of files) negated.add(path);
  }
  for (const target of targets) {
    const { keyword } = target.rule;
    if (target.isNegation || (keyword !== "import" && keyword !== "forward")) continue;
    for (const loaded of yield* resolveTarget(target, { ...inFile, negated, isImportRule: keyword === "import" }))
      defaults.push(...applyForwardClause(yield* findSassDefaults(loaded, globRequest, seen), target));
  }
  return defaults;
}

function* resolveTarget({ specifier, isGlob }: StyleSite, globRequest: GlobRequest): Task<string[]> {
  const pattern = parseSpecifier(specifier).pattern;
  const found = isGlob ? yield* findMatches({ ...globRequest, pattern }) : undefined;
  if (!found) return yield* findNamedFiles(specifier, globRequest);
  return found.matches.filter(({ realPath }) => !globRequest.negated?.has(realPath)).map(({ file }) => file);
}

/**
 * The variables as `@forward` passes them on: with the prefix of its `as`, and without those that `hide`, `show` or its
 * own `with` rules out.
 */
function applyForwardClause(defaults: SassDefault[], { clause }: StyleSite): SassDefault[] {
  const { as = "", visibility, configuration } = parseClause(clause);
  const listed = new Set(visibility.match(/\$[^\s,]+/g)?.map(normalizeVariable));
  return defaults
    .filter(({ name }) => configuration.get(name)?.endsWith("!default") ?? true)
    .map((it) => ({ ...it, name: normalizeVariable(as.replace("*", "")) + it.name }))
    .filter(({ name }) => listed.has(name) === visibility.startsWith("show"));
}
