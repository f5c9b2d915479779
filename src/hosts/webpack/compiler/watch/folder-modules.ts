/*
 * Which file each matched folder stands for, kept from one rebuild to the next. Without it, adding one file below
 * `./components/**` would resolve every component's folder again.
 */

import { relative, sep } from "node:path";
import type { Reader, Resolver } from "../../../../model/host";
import { once } from "../../../../model/memo";
import { run, wait, type Task } from "../../../../model/task";

export interface FolderModule {
  file: string | undefined;
  /** The names that the resolver looked for in the folder, in lower case. */
  sought: Set<string>;
  /** Those of them that were there. */
  found: string;
  /** The package.json files that it read. */
  manifests: string[];
}

const MANIFEST = "package.json";

/** A resolver whose answers for `./` come from `known`. `purge` makes it forget what it has read at a path. */
export function withFolderModules(
  createResolver: (depend: Reader["depend"]) => Resolver,
  known: Map<string, FolderModule>,
  { disk, depend }: Reader,
  purge: (path: string) => void,
): Resolver {
  const resolver = createResolver(depend);
  const reports: Parameters<Reader["depend"]>[] = [];
  const getReporting = once(() => createResolver((...it) => reports.push(it)));
  const findAmong = (folder: string, sought: Set<string>): string =>
    JSON.stringify(disk.list(folder).filter(({ name }) => sought.has(name.toLowerCase())));

  function* resolveModule(folder: string): Task<FolderModule> {
    const file = yield* wait(getReporting().file(folder, "./"));
    const reported = reports.splice(0);
    const toNameInFolder = (path: string): string => relative(folder, path).split(sep)[0];
    const sought = new Set(reported.map(([, path]) => toNameInFolder(path).toLowerCase()));
    const manifests = reported.flatMap(([kind, path, isUnread]) => (kind === "files" && !isUnread ? path : []));
    return { file, sought, found: findAmong(folder, sought), manifests };
  }

  /** Every resolver looks for a package.json. If that was not reported, as when Rspack 1 finds nothing, nor was the rest. */
  function stillHolds({ sought, found }: FolderModule, folder: string): boolean {
    return sought.has(MANIFEST) && found === findAmong(folder, sought);
  }

  function* findModule(folder: string): Task<string | undefined> {
    let answer = known.get(folder);
    if (!answer || !stillHolds(answer, folder)) {
      if (answer) purge(folder);
      answer = yield* resolveModule(folder);
      known.set(folder, answer);
    }
    for (const manifest of answer.manifests) depend("files", manifest);
    return answer.file;
  }

  // A listing alone decides a folder's module, unless a package.json there points elsewhere.
  const isPlain = (folder: string): boolean =>
    disk.realPath(folder) === folder && !disk.list(folder).some(({ name }) => name === MANIFEST);
  const file: Resolver["file"] = (context, request) =>
    request === "./" && isPlain(context) ? run(findModule(context)) : resolver.file(context, request);
  return { ...resolver, file };
}
