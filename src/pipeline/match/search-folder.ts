import { basename, dirname, posix, relative } from "node:path";
import { toSlashes } from "../../model/files/paths";
import { getStem, type Match } from "../../model/glob";
import type { Disk } from "../../model/host";
import { getImportableExtensions, isSass } from "../../model/language";
import { memo } from "../../model/memo";
import { wait, type Task } from "../../model/task";
import {
  dependOnLinks,
  getGlobOptions,
  getResolver,
  getStyleLanguage,
  toNameRequest,
  type GlobRequest,
} from "./glob-request";
import { glob } from "./pattern";
import { goesByBareName, searchByBareNames } from "./select/bare-names";
import { withoutIgnored } from "./select/ignore";
import { createDiskTree, type DiskTree, type Pruning } from "./tree";
import { findClosedFolders } from "./tree/closed-folders";

interface Walk {
  files: Match[];
  folders: Match[];
}

/** Many files may hold the same glob. A walk depends on the disk alone, so they can share it. */
const walks = new WeakMap<Disk, Map<string, [DiskTree, Walk]>>();

/** What `patterns` match below one folder: files, files whose extension was left off, and folders that are modules. */
export function searchFolder(root: string, patterns: string[], globRequest: GlobRequest): Task<Match[]> {
  return searchByBareNames(patterns, (group) => findInFolder(root, group, globRequest), globRequest);
}

function* findInFolder(root: string, patterns: string[], globRequest: GlobRequest): Task<Match[]> {
  const { files, folders } = walk(root, patterns, globRequest);
  const modules = folders.length > 0 ? yield* resolveFolderModules(folders, globRequest) : [];
  const completed = yield* findByAddingExtension(root, patterns, files, globRequest);
  return completed.length + modules.length > 0 ? files.concat(completed, modules) : files;
}

function walk(root: string, patterns: string[], globRequest: GlobRequest): Walk {
  const { host, settings } = globRequest;
  const pruning: Pruning = {
    nodeModules: settings.ignoreNodeModules ?? !globRequest.pattern.includes("node_modules"),
    closedFolders: findClosedFolders(globRequest),
  };
  const options = getGlobOptions(globRequest);
  const known = memo(walks, host.disk, () => new Map<string, [DiskTree, Walk]>());
  const [tree, walked] = memo(known, JSON.stringify([root, patterns, options, pruning]), (): [DiskTree, Walk] => {
    const tree = createDiskTree(root, pruning, host.disk);
    const items = glob(tree, patterns, options);
    return [tree, { files: items.filter((it) => !it.isFolder), folders: items.filter((it) => it.isFolder) }];
  });
  for (const { kind, link, target } of tree.links) {
    host.depend(kind, target);
    if (kind === "folders") globRequest.links?.push(link);
    // The link itself is in a listing. One that it leads through may lie anywhere.
    const named = host.disk.readLink(link) ?? target;
    if (named !== target || kind === "missing") dependOnLinks(named, host);
  }

  if (globRequest.skipped) {
    const wide = (dot?: boolean): Match[] =>
      glob(createDiskTree(root, pruning, host.disk), patterns, { ...options, ignore: [], dot });
    const kept = new Set([...walked.files, ...walked.folders].map(({ file }) => file));
    const unignored = new Set(wide(options.dot).map(({ file }) => file));
    for (const { file } of wide(true)) {
      if (!kept.has(file))
        globRequest.skipped.push({ file, reason: unignored.has(file) ? 'matches "ignore"' : "a dotfile" });
    }
    for (const skip of tree.skipped) globRequest.skipped.push(skip);
  }
  return walked;
}

function* resolveFolderModules(folders: Match[], globRequest: GlobRequest): Task<Match[]> {
  const modules: Match[] = [];
  for (const { file: path, realPath: realFolder, subpath, link } of folders) {
    const file = yield* wait(getResolver(globRequest).file(path, "./"));
    if (!file) {
      globRequest.skipped?.push({ file: path, reason: "a folder that is no module" });
      continue;
    }
    const name = basename(file);
    // Most folder modules are an index file in the folder itself, and then the listing tells the real path with no call
    // to the disk.
    const isChild =
      dirname(file) === realFolder &&
      globRequest.host.disk.list(realFolder).some((it) => it.name === name && !it.target);
    // The request must name what is in the folder, and not where a link there leads.
    const byLinks = isChild ? undefined : yield* wait(getResolver(globRequest).fileByLinks(path, "./"));
    const inside = isChild ? name : toSlashes(relative(path, byLinks ?? file));
    const realPath = isChild ? file : (globRequest.host.disk.realPath(file) ?? file);
    modules.push({
      name,
      isFolder: false,
      file,
      realPath,
      subpath: `${subpath}/${inside}`,
      matched: subpath,
      stem: subpath,
      link,
    });
  }

  // An ignored index file must not come back by way of its folder.
  return withoutIgnored(modules, globRequest);
}

/** The files that a request would find by adding an extension, as `./a/index` finds `./a/index.js`. */
function* findByAddingExtension(
  root: string,
  patterns: string[],
  found: Match[],
  globRequest: GlobRequest,
): Task<Match[]> {
  const language = getStyleLanguage(globRequest);
  const extension = language ? `.@(${getImportableExtensions(language).join("|").replaceAll(".", "")})` : ".+([!.])";
  const completed = patterns.flatMap((pattern) => {
    const cut = pattern.lastIndexOf("/") + 1;
    const name = pattern.slice(cut);
    // `!(main)` has matched the extension too, while `!(main)-view` has not.
    if (name.includes("!(")) return goesByBareName(name) && !/[*)]$/.test(name) ? [pattern + extension] : [];
    // If `*.js` found files, `.js` is their extension. If `*.spec` found none, it may mean `a.spec.js`.
    if (name.endsWith("*") || (name.includes(".") && found.length > 0)) return [];
    const partial = isSass(globRequest.kind) && /^[^_*?[]/.test(name) && !/^[@+]\(/.test(name);
    return [pattern + extension, ...(partial ? [`${pattern.slice(0, cut)}_${name}${extension}`] : [])];
  });
  if (completed.length === 0) return [];

  const { files } = walk(root, completed, { ...globRequest, skipped: undefined });
  return language ? files : yield* keepResolvableByStem(files, globRequest);
}

/** The files that resolve from their own name without its extension: `a.js`, but not an `a.json` beside it. */
export function* keepResolvableByStem(files: Match[], globRequest: GlobRequest): Task<Match[]> {
  const kept: Match[] = [];
  for (const match of files) {
    const request = toNameRequest(posix.basename(getStem(match)));
    const file =
      getStem(match) === match.matched
        ? undefined
        : yield* wait(getResolver(globRequest).file(dirname(match.file), request));
    if (file && globRequest.host.disk.realPath(file) === match.realPath) kept.push(match);
    else
      globRequest.skipped?.push({ file: match.file, reason: "not what its name resolves to with resolve.extensions" });
  }
  return kept;
}
