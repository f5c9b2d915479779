import type { Host, RequestKind, Resolver } from "../../model/host";
import type { StyleLanguage } from "../../model/language";
import type { Options } from "../../model/options";
import type { Skip } from "./tree";

/** A pattern with all that decides which files it matches. */
export interface Query {
  pattern: string;
  importer: string;
  kind: RequestKind;
  /** The stylesheet rule is an `@import`, for which Sass has files of their own. */
  isImportRule: boolean;
  settings: Options;
  host: Host;
  /** Collects what was passed over. Asking for that costs a second, wider walk. */
  skipped?: Skip[];
}

export interface Match {
  file: string;
  realPath: string;
  /** What the pattern matched, from the base: the file, or the folder or subpath that leads to it. */
  matched: string;
  /** The file, from the base. */
  subpath: string;
  /** `matched`, without a file's extension. */
  stem: string;
  throughLink: boolean;
}

export function resolverOf({ host, kind }: Query): Resolver {
  return host.resolver(kind);
}

export function styleLanguageOf({ kind }: Query): StyleLanguage | undefined {
  return kind === "esm" || kind === "commonjs" ? undefined : kind;
}

export function ignoredPatterns({ settings }: Query): string[] {
  return [settings.ignore ?? []].flat().map((pattern) => pattern.replaceAll("\\", "/"));
}
