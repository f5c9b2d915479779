/* A wildcard in a package's name, as in `@acme/plugin-*`. Names are gathered freely, and the resolver judges each. */

import { dirname, relative } from "node:path";
import { findNearestManifest } from "../../model/files/manifest";
import { isWithin, toSlashes } from "../../model/files/paths";
import { rebase, type Match } from "../../model/glob";
import { wait, type Task } from "../../model/task";
import { resolveBase, resolveRequest, stripPackagePrefix } from "./base";
import { dependOnFolder, getGlobOptions, getResolver, getStyleLanguage, type GlobRequest } from "./glob-request";
import { glob } from "./pattern";
import { createOfferedMatch, searchExports } from "./search-exports";
import { searchFolder } from "./search-folder";
import { withoutIgnored } from "./select/ignore";
import { createPathTree } from "./tree/paths";

const DEPENDENCY_FIELDS = ["dependencies", "devDependencies", "peerDependencies", "optionalDependencies"];

/** What `patterns` match, where their first part is the name of a package in the scope `globRequest.base`. */
export function* searchPackages(installedIn: string[], patterns: string[], globRequest: GlobRequest): Task<Match[]> {
  const scope = stripPackagePrefix(globRequest.base!, globRequest);
  const names = createPathTree(listPackageNames(scope, installedIn, globRequest));
  // `ignore` counts from the scope, so it does not apply within a package.
  const inPackage = { ...globRequest, settings: { ...globRequest.settings, ignore: undefined } };
  const matches: Match[] = [];
  for (const pattern of patterns.flatMap(withoutLeadingGlobstar)) {
    const [first, rest] = pattern.split(/\/(.*)/s);
    if (!scope && !/^\w/.test(first)) continue;
    if (scope && !rest) matches.push(...(yield* findLooseFiles(installedIn, first, inPackage)));
    for (const { name } of glob(names, [first], getGlobOptions(globRequest))) {
      matches.push(...(yield* rest ? searchInPackage(scope, name, rest, inPackage) : findMain(scope, name, inPackage)));
    }
  }
  return withoutIgnored(matches, globRequest);
}

function withoutLeadingGlobstar(pattern: string): string[] {
  return /^\*\*(?:\/|$)/.test(pattern) ? [pattern.slice(3) || "*", `*/${pattern}`] : [pattern];
}

/** Yarn's Plug'n'Play has no folder to list, and a tsconfig's `paths` need none, so those give their names too. */
function listPackageNames(scope: string, installedIn: string[], globRequest: GlobRequest): string[] {
  const { host, importer } = globRequest;
  // All of node_modules is too much to watch. An install changes the package.json too.
  const folders = scope ? installedIn.filter((folder) => dependOnFolder(folder, host)) : installedIn;
  const installed = folders.flatMap((folder) => host.disk.list(folder).filter(({ kind }) => kind === "folder"));
  const manifest = findNearestManifest(dirname(importer), host);
  const declared = DEPENDENCY_FIELDS.flatMap((field) => Object.keys(manifest?.[field] ?? {}));
  const listed = [...declared, ...getResolver(globRequest).listAliases(dirname(importer))]
    .filter((name) => name.startsWith(scope))
    .map((name) => name.slice(scope.length).split("/")[0]);
  return [...installed.map(({ name }) => name), ...listed].filter((name) => /^[^@*]+$/.test(name));
}

/** The files that lie right in a scope's folder, in no package. A nearer folder hides a farther one's. */
function* findLooseFiles(installedIn: string[], pattern: string, globRequest: GlobRequest): Task<Match[]> {
  const files = new Map<string, Match>();
  for (const folder of installedIn) {
    for (const match of yield* searchFolder(folder, [pattern], globRequest))
      if (match.subpath === match.matched && !files.has(match.name)) files.set(match.name, match);
  }
  return [...files.values()];
}

function* findMain(scope: string, name: string, globRequest: GlobRequest): Task<Match[]> {
  const file = yield* resolveRequest("file", scope + name, globRequest);
  if (!file) return [];
  const folder = yield* wait(
    getResolver(globRequest).packageFolder(dirname(globRequest.importer), `${scope}${name}/.`),
  );
  const subpath = folder && isWithin(folder, file) ? `${name}/${toSlashes(relative(folder, file))}` : name;
  return [{ ...createOfferedMatch(name, file, globRequest), subpath, stem: name }];
}

function* searchInPackage(scope: string, name: string, rest: string, globRequest: GlobRequest): Task<Match[]> {
  const place = yield* resolveBase(`${scope}${name}/`, globRequest);
  const found: Match[] = [];
  if ("exported" in place) found.push(...(yield* searchExports(place.exported, place.request, [rest], globRequest)));
  // Many packages ship stylesheets that their `exports` leave out, and a compiler can read those by their path.
  const mayGoAround = found.length === 0 && getStyleLanguage(globRequest);
  const folders = "folders" in place ? place.folders : [place.exported.folder];
  for (const folder of "folders" in place || mayGoAround ? folders : []) {
    if (dependOnFolder(folder, globRequest.host)) found.push(...(yield* searchFolder(folder, [rest], globRequest)));
  }
  return found.map((match) => rebase(match, (path) => `${name}/${path}`));
}
