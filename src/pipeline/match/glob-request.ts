import { basename, dirname, join } from "node:path";
import type { Skip } from "../../model/glob";
import type { Follower, Reader, RequestKind, Resolver } from "../../model/host";
import type { StyleLanguage } from "../../model/language";
import type { Input } from "../../model/source-file";
import type { Options } from "../../model/options";
import type { GlobOptions } from "./pattern/fast-glob";

/** A pattern, with all that decides which files it matches and how they are requested. */
export interface Query extends Pick<Input, "language" | "entry" | "typeChecked"> {
  pattern: string;
  /** The base as written, once it is known. */
  base?: string;
  /** The file that holds the glob. */
  importer: string;
  kind: RequestKind;
  /** The stylesheet rule is an `@import`, for which Sass has files of their own, such as `a.import.scss`. */
  isImportRule: boolean;
  /** The loader's options, with the glob's own attributes over them. */
  settings: Options;
  follower: Follower;
  host: Reader;
  /** Collects the files that were passed over, for the command `list`. Asking for them costs a second, wider walk. */
  skipped?: Skip[];
}

export function resolverOf({ host, kind }: Query): Resolver {
  return host.resolver(kind);
}

/** A request for a name in the resolver's folder, in which `?` and `#` start no query or fragment. */
export function requestForName(name: string): string {
  return `./${name.replace(/[?#]/g, "\0$&")}`;
}

export function styleLanguageOf({ kind }: Query): StyleLanguage | undefined {
  return kind === "esm" || kind === "commonjs" ? undefined : kind;
}

export function globOptionsOf(query: Query): GlobOptions & { ignore: string[] } {
  return { ignore: ignoredPatterns(query), dot: query.settings.dot, nocase: query.settings.nocase };
}

/** From the base. One that starts with the base as written also means that place. */
function ignoredPatterns({ settings, base }: Query): string[] {
  const patterns = [settings.ignore ?? []].flat().map((pattern) => pattern.replaceAll("\\", "/"));
  return patterns.flatMap((it) => (base && it.startsWith(base) ? [it, it.slice(base.length)] : it));
}

/**
 * Depends on a folder, or on its coming, and says whether it is there. Where a symlink is on the way, its real place
 * counts too: Rspack looks at nothing in `node_modules`, not even a link to a workspace.
 */
export function dependOnFolder(folder: string, { disk, depend }: Reader): boolean {
  const real = disk.realPath(folder);
  // The search lists it anyway, so only an empty one needs a look of its own.
  const isThere = real !== undefined && (disk.list(real).length > 0 || disk.kindOf(real) === "folder");
  const realPlace = (path: string): string =>
    disk.realPath(path) ?? (dirname(path) === path ? path : join(realPlace(dirname(path)), basename(path)));
  for (const path of new Set([folder, realPlace(folder)])) depend(isThere ? "folders" : "missing", path);
  // A link on the way may get another target, which a watcher of the folder itself does not report.
  for (let path = folder; realPlace(path) !== path; path = dirname(path)) {
    if (realPlace(path) !== join(realPlace(dirname(path)), basename(path))) depend("files", path);
  }
  return isThere;
}
