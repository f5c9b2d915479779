import { findRealPlace, listLinksOnWay } from "../../model/files/paths";
import type { FoundBy, Match, ResolvedBase, Skip } from "../../model/glob";
import type { NextTool, RequestKind, Resolver, SearchHost } from "../../model/host";
import type { StyleLanguage } from "../../model/language";
import type { Options } from "../../model/options";
import type { SourceFile } from "../../model/source-file";
import type { GlobOptions } from "./pattern/fast-glob";

/** A pattern, with all that decides which files it matches and how they are requested. */
export interface GlobRequest extends Pick<SourceFile, "language" | "rootFile" | "typeChecked" | "isEntry"> {
  pattern: string;
  /** The base as written, once it is known. */
  base?: string;
  /** The file that holds the glob. */
  importer: string;
  kind: RequestKind;
  /** The stylesheet rule is an `@import`, for which Sass has files of their own, such as `a.import.scss`. */
  isImportRule: boolean;
  /** A file that several matches lead to is kept each time. */
  keepsRepeats?: boolean;
  /** The pattern takes files out, so in Sass it also finds a partial whose `_` it leaves off. */
  isNegation?: boolean;
  /** The real paths of the files that the stylesheet's negations take out. */
  negated?: Set<string>;
  /** The loader's options, with the glob's own attributes over them. */
  settings: Options;
  nextTool: NextTool;
  host: SearchHost;
  /** Collects the files that were passed over, for the command `list`. Asking for them costs a second, wider walk. */
  skipped?: Skip[];
  /** Collects the `links` of `Walked`. */
  links?: string[];
}

export interface SearchResult extends ResolvedBase {
  foundBy: FoundBy;
  matches: Match[];
}

export function getResolver({ host, kind }: GlobRequest): Resolver {
  return host.resolver(kind);
}

/** A request for a name in the resolver's folder, in which `?` and `#` start no query or fragment. */
export function toNameRequest(name: string): string {
  return `./${name.replace(/[?#]/g, "\0$&")}`;
}

export function getStyleLanguage({ kind }: GlobRequest): StyleLanguage | undefined {
  return kind === "esm" || kind === "commonjs" ? undefined : kind;
}

/** `ignore` counts from the base. For `./pages/*.js`, both `draft.js` and `./pages/draft.js` leave out that file. */
export function getGlobOptions({ settings, base }: GlobRequest): GlobOptions & { ignore: string[] } {
  const patterns = [settings.ignore ?? []].flat().map((pattern) => pattern.replaceAll("\\", "/"));
  const ignore = patterns.flatMap((it) => (base && it.startsWith(base) ? [it, it.slice(base.length)] : it));
  return { ignore, dot: settings.dot, nocase: settings.nocase };
}

/**
 * Depends on a folder, or on its creation if it is missing, and returns whether it exists. Behind a symlink the real
 * path is added too, because Rspack watches nothing in `node_modules`, not even a link to a workspace.
 */
export function dependOnFolder(folder: string, host: SearchHost): boolean {
  const { disk, depend } = host;
  const real = disk.realPath(folder);
  // The search lists the folder anyway, so only an empty listing needs a `stat` to tell a folder from a file.
  const isThere = real !== undefined && (disk.list(real).length > 0 || disk.kindOf(real) === "folder");
  const kind = isThere ? "folders" : "missing";
  depend(kind, folder);
  if (real === folder) return isThere;

  const links = dependOnLinks(folder, host);
  if (links.length > 0) depend(kind, findRealPlace(folder, disk));
  return isThere;
}

/** A link on the way to `path` may get another target, or its missing target may come. A watcher of `path` reports neither. */
export function dependOnLinks(path: string, { disk, depend }: SearchHost): string[] {
  const links = listLinksOnWay(path, disk);
  for (const link of links) {
    depend("files", link);
    if (disk.realPath(link) === undefined) depend("missing", disk.readLink(link)!);
  }
  return links;
}
