import type { Skip } from "../../model/glob";
import type { Host, RequestKind, Resolver } from "../../model/host";
import type { StyleLanguage } from "../../model/language";
import type { Options } from "../../model/options";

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

export function resolverOf({ host, kind }: Query): Resolver {
  return host.resolver(kind);
}

export function styleLanguageOf({ kind }: Query): StyleLanguage | undefined {
  return kind === "esm" || kind === "commonjs" ? undefined : kind;
}

export function ignoredPatterns({ settings }: Query): string[] {
  return [settings.ignore ?? []].flat().map((pattern) => pattern.replaceAll("\\", "/"));
}
