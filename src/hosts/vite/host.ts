import type { ResolvedConfig } from "vite" with { "resolution-mode": "import" };
import type { Host } from "../../model/host";
import { once } from "../../model/memo";
import type { Options } from "../../model/options";
import type { Target } from "../../model/target";
import { createStandaloneHost, type HostSetup } from "../../shared/create-host";
import { describeVite, getViteResolveSettings } from "./resolve";

export const VITE_TARGET: Target = {
  isWebpack: false,
  hasRoots: true,
  measuresCoverage: false,
  hasRequire: () => false,
};

/** `config` is that of the file's environment. */
export function createViteHost(
  file: string,
  config: ResolvedConfig,
  options: Options,
  parts: Partial<HostSetup>,
): Host {
  return createStandaloneHost({
    ...parts,
    options,
    target: { ...VITE_TARGET, measuresCoverage: config.plugins.some(({ name }) => /^vitest(?::|$)/.test(name)) },
    configuration: once(() => getViteResolveSettings(config, file)),
    nextTool: (kind) => describeVite(kind, config),
  });
}
