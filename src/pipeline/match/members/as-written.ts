import { basename, dirname, relative as getRelative, resolve } from "node:path";
import { escapeForUrl, getExtension, toSlashes, withoutExtension } from "../../../model/files/paths";
import { findSassFiles } from "../../../model/files/sass-files";
import type { Match } from "../../../model/glob";
import type { Disk } from "../../../model/host";
import { isSass } from "../../../model/language";
import { wait, type Task } from "../../../model/task";
import { createRelativePath } from "../../syntax/request";
import { resolveRequest } from "../base";
import { getResolver, getStyleLanguage, toNameRequest, type GlobRequest, type SearchResult } from "../glob-request";
import { createTypeScriptSpelling } from "./typescript-spelling";

// Sass percent-encodes any other character before it asks an importer, and webpack's importer does not decode it.
const PLAIN_URL = /^(?:~|pkg:)?[\w@./+=,-]+$/;

/** The two paths to a match. The request is the one as written, or the relative one where that gives nothing. */
export interface Paths {
  asWritten(match: Match): string | undefined;
  relative(match: Match): string;
}

type Verdict = "the match" | "its replacement" | undefined;

/**
 * Much goes by the request and not by the file: `externals`, Module Federation's `shared`, an alias or a Jest mapper
 * for one file, and whether Sass takes a file for a dependency. So a match of `kit/stores/*.js` is requested as
 * `kit/stores/cart.js`, provided that the next tool finds it that way.
 */
export function* findPaths({ base, foundBy, folders, matches }: SearchResult, globRequest: GlobRequest): Task<Paths> {
  const { importer, typeChecked, nextTool, host } = globRequest;
  const wayTo = createRelativePath(dirname(importer));
  const spell = typeChecked ? createTypeScriptSpelling(getResolver(globRequest), host.disk) : undefined;
  const firstSpelling = (path: string, file: string): string => (spell ? spell(path, file)[0] : path);
  const relative = ({ file }: Match): string => firstSpelling(wayTo(file), file);
  if (/^\.\.?\//.test(base)) return { relative, asWritten: ({ subpath, file }) => firstSpelling(base + subpath, file) };
  // Whoever writes `pkg:` has an importer for it.
  const isPackageUrl = base.startsWith("pkg:");
  // `parts/*` may lie beside the importer, but `parts/a.js` would be a package.
  if (foundBy === "importer" || (foundBy === "resolver" && nextTool.asksResolver === "never" && !isPackageUrl))
    return { relative, asWritten: () => undefined };

  const judge = createJudge(folders, globRequest);
  const paths = new Map<Match, string>();
  for (const match of matches) {
    const { offeredAs, subpath, file } = match;
    // A name that a package offers has no other spelling.
    for (const path of spell && !offeredAs ? spell(base + subpath, file) : [base + (offeredAs ?? subpath)]) {
      if (!isSpellable(path, globRequest) || nextTool.accepts?.(path, relative(match), importer) === false) continue;
      // The target of such a name is a URL, which some tools decode and others do not.
      if (offeredAs && escapeForUrl(path) !== path) continue;
      if (!isPackageUrl && !(yield* judge(path, match))) continue;
      paths.set(match, path);
      break;
    }
    if (paths.has(match) || foundBy !== "resolver" || !getStyleLanguage(globRequest)) continue;
    // The next best is the place that the resolver would name, with symlinks followed if it follows them.
    const named = yield* wait(getResolver(globRequest).file(dirname(file), toNameRequest(basename(file))));
    if (named) paths.set(match, wayTo(named));
  }
  return { relative, asWritten: (match) => paths.get(match) };
}

/**
 * Returns `judgePath()`, which asks no more than it must. In a script whose base the next tool's own resolver found, a
 * path that leads to its match speaks for those that are spelt in the same way, unless another target may hide them.
 */
function createJudge(folders: string[], globRequest: GlobRequest): (path: string, match: Match) => Task<Verdict> {
  // Only this loader knows the option `resolve`, and a stylesheet's compiler has rules for single names.
  const trustsSample = !getStyleLanguage(globRequest) && !globRequest.settings.resolve;
  const sound = new Set<string>();
  return function* (path, match) {
    const { file, subpath, offeredAs } = match;
    // Such a match was found by asking for that very name.
    if (trustsSample && offeredAs) return "the match";
    const kind = `${file.slice(0, -subpath.length)}\0${getExtension(subpath)}\0${path.endsWith(subpath) || path.endsWith("js")}`;
    if (sound.has(kind)) return "the match";
    const verdict = yield* judgePath(path, match, folders, globRequest);
    if (trustsSample && verdict === "the match" && folders.length === 1) sound.add(kind);
    return verdict;
  };
}

/** Whether `file` answers to the match's name in one of the base's targets, as `theme/B.tsx` does for `base/B.ts`. */
function isNamesake(file: string, match: Match, folders: string[], disk: Disk): boolean {
  const toName = (path: string): string =>
    withoutExtension(path)
      .replace(/(?<=^|\/)_(?=[^/]*$)/, "")
      .replace(/\/index$/, "");
  const toReal = (path: string): string => disk.realPath(path) ?? path;
  const namesInTargets = folders.map((folder) => toName(toSlashes(getRelative(toReal(folder), toReal(file)))));
  return namesInTargets.includes(toName(match.subpath));
}

function isSpellable(path: string, { kind }: GlobRequest): boolean {
  // sass-loader leaves the `~` on a request for a CSS file.
  return isSass(kind) ? PLAIN_URL.test(path) && !/^~.*\.css$/.test(path) : !/[?#!]/.test(path.slice(1));
}

/** Whether the next tool takes a path for the match, or for the file that its own config puts in the match's place. */
function* judgePath(path: string, match: Match, folders: string[], globRequest: GlobRequest): Task<Verdict> {
  const { loadPaths, asksResolver } = globRequest.nextTool;
  const { disk } = globRequest.host;
  const isMatch = (file: string | undefined): Verdict =>
    file && disk.realPath(file) === match.realPath ? "the match" : undefined;
  function findFilesAt(place: string): string[] {
    if (isSass(globRequest.kind)) return findSassFiles(place, false, disk);
    return disk.kindOf(place) ? [place] : [];
  }
  const [onLoadPath] = loadPaths.flatMap((folder) => findFilesAt(resolve(folder, path)));
  if (asksResolver === "never" || (asksResolver === "last" && onLoadPath)) return isMatch(onLoadPath);

  const resolved = yield* resolveRequest("fileWithoutOption", path, globRequest);
  if (resolved === false) return "its replacement";
  if (!resolved || isMatch(resolved)) return isMatch(resolved ?? onLoadPath);
  if (onLoadPath || isNamesake(resolved, match, folders, disk)) return undefined;
  return resolved === (yield* resolveRequest("file", path, globRequest)) ? "its replacement" : undefined;
}
