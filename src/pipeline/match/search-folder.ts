import { basename, dirname, posix, relative } from "node:path";
import { isWithin, toSlashes } from "../../model/files/paths";
import { stemOf, type Match } from "../../model/glob";
import { importableExtensions, isSass } from "../../model/language";
import { memo } from "../../model/memo";
import { wait, type Task } from "../../model/task";
import { globOptionsOf, requestForName, resolverOf, styleLanguageOf, type Query } from "./glob-request";
import { glob } from "./pattern";
import { diskTree, type DiskTree, type Pruning } from "./tree";
import { treeOfPaths } from "./tree/paths";

interface Walk extends Pick<DiskTree, "links" | "skipped"> {
  files: Match[];
  folders: Match[];
}

const walks = new WeakMap<object, Map<string, Walk>>();

/** What `patterns` match below one folder: files, files whose extension was left off, and folders that are modules. */
export function* searchFolder(root: string, patterns: string[], query: Query): Task<Match[]> {
  const { files, folders } = walk(root, patterns, query);
  const modules = yield* folderModules(folders, query);
  const more = (yield* completedFiles(root, patterns, files, query)).concat(modules);
  return more.length > 0 ? files.concat(more) : files;
}

function walk(root: string, patterns: string[], query: Query): Walk {
  const { host, settings } = query;
  const pruning: Pruning = {
    nodeModules: settings.ignoreNodeModules ?? !query.pattern.includes("node_modules"),
    cacheFolders: host.outputs?.().flatMap((it) => it.cacheFolders.filter((folder) => isWithin(root, folder))),
  };
  const options = globOptionsOf(query);
  const shared = memo(walks, host.disk, () => new Map<string, Walk>());
  const result = memo(shared, JSON.stringify([root, patterns, options, pruning]), () => {
    const tree = diskTree(root, pruning, host.disk);
    const items = glob(tree, patterns, options);
    const files = items.filter((item) => !item.isFolder);
    return { files, folders: items.filter((item) => item.isFolder), links: tree.links, skipped: tree.skipped };
  });
  for (const { kind, target } of result.links) host.depend(kind, target);

  if (query.skipped) {
    const wide = (dot?: boolean): Match[] =>
      glob(diskTree(root, pruning, host.disk), patterns, { ...options, ignore: [], dot });
    const kept = new Set([...result.files.map(({ file }) => file), ...result.folders.map(({ file }) => file)]);
    const unignored = new Set(wide(options.dot).map(({ file }) => file));
    for (const { file } of wide(true)) {
      if (!kept.has(file)) query.skipped.push({ file, reason: unignored.has(file) ? 'matches "ignore"' : "a dotfile" });
    }
    for (const skip of result.skipped) query.skipped.push(skip);
  }
  return result;
}

function* folderModules(folders: Match[], query: Query): Task<Match[]> {
  const modules: Match[] = [];
  for (const { file: path, realPath: realFolder, subpath, link } of folders) {
    const file = yield* wait(resolverOf(query).file(path, "./"));
    if (!file) {
      query.skipped?.push({ file: path, reason: "a folder that is no module" });
      continue;
    }
    const name = basename(file);
    // Most are an index file in the folder itself, whose listing tells its real path.
    const isChild =
      dirname(file) === realFolder && query.host.disk.list(realFolder).some((it) => it.name === name && !it.target);
    const inside = isChild ? name : toSlashes(relative(isWithin(path, file) ? path : realFolder, file));
    const realPath = isChild ? file : (query.host.disk.realPath(file) ?? file);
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
  const options = globOptionsOf(query);
  if (options.ignore.length === 0) return modules;
  const kept = glob(treeOfPaths(modules.map(({ subpath }) => subpath)), ["**/*"], { ...options, dot: true });
  const keptPaths = new Set(kept.map(({ subpath }) => subpath));
  return modules.filter(({ subpath }) => keptPaths.has(subpath) || subpath.includes("../"));
}

/** The files that a request would find by adding an extension, as `./a/index` finds `./a/index.js`. */
function* completedFiles(root: string, patterns: string[], found: Match[], query: Query): Task<Match[]> {
  const language = styleLanguageOf(query);
  const extension = language ? `.@(${importableExtensions(language).join("|").replaceAll(".", "")})` : ".+([!.])";
  const completed = patterns.flatMap((pattern) => {
    const cut = pattern.lastIndexOf("/") + 1;
    const name = pattern.slice(cut);
    // `*.js` that found files has its extension; `*.spec` that found none does not.
    if (name.endsWith("*") || name.includes("!(") || (name.includes(".") && found.length > 0)) return [];
    const partial = isSass(query.kind) && /^[^_*?[]/.test(name) && !/^[@+]\(/.test(name);
    return [pattern + extension, ...(partial ? [`${pattern.slice(0, cut)}_${name}${extension}`] : [])];
  });
  if (completed.length === 0) return [];

  const { files } = walk(root, completed, { ...query, skipped: undefined });
  return language ? files : yield* foundWithoutExtension(files, query);
}

/** The files that their own name leads to when its extension is left off. */
export function* foundWithoutExtension(files: Match[], query: Query): Task<Match[]> {
  const kept: Match[] = [];
  for (const match of files) {
    const request = requestForName(posix.basename(stemOf(match)));
    const file =
      stemOf(match) === match.matched ? undefined : yield* wait(resolverOf(query).file(dirname(match.file), request));
    if (file && query.host.disk.realPath(file) === match.realPath) kept.push(match);
    else query.skipped?.push({ file: match.file, reason: "not what its name resolves to with resolve.extensions" });
  }
  return kept;
}
