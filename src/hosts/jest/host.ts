import type { Host } from "../../model/host";
import type { Options } from "../../model/options";
import { createStandaloneHost } from "../../shared/create-host";
import { getTsconfigSettings } from "../../shared/resolve/tsconfig";
import type { ProjectConfig } from "./api";
import { getJestResolveSettings } from "./resolve";

interface JestHostSetup extends Partial<Pick<Host, "warn" | "nextTool">> {
  options: Options;
  readsPaths: boolean;
  hasRequire: boolean;
}

/** The transformer of Next.js rewrites requests by the `paths` of the tsconfig or jsconfig. */
export function readsTsconfigPaths(transformer: string): boolean {
  return /[\\/]next[\\/]dist[\\/]|^next\//.test(transformer);
}

export function createJestHost(
  file: string,
  config: ProjectConfig,
  { readsPaths, hasRequire, ...setup }: JestHostSetup,
): Host {
  return createStandaloneHost({
    configuration: () => [
      ...getJestResolveSettings(config),
      readsPaths ? getTsconfigSettings(file, config.rootDir) : {},
    ],
    target: { isWebpack: false, hasRoots: false, measuresCoverage: true, hasRequire: () => hasRequire },
    ...setup,
  });
}
