import type { Host } from "../../model/host";
import type { Options } from "../../model/options";
import { createStandaloneHost, defaultResolveSettings, tsconfigSettings } from "../standalone/host";

/** Turbopack's resolver finds no folders, so bases are found by one of our own, with the project's tsconfig or jsconfig. */
export function createTurbopackHost(
  project: string,
  options: Options,
  reports: Pick<Host, "follower" | "warn" | "depend">,
): Host {
  return createStandaloneHost({
    ...reports,
    options,
    configuration: [defaultResolveSettings(project), tsconfigSettings(project)],
  });
}
