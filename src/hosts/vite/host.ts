import type { ResolvedConfig } from "vite" with { "resolution-mode": "import" };
import type { Host, RequestKind, Resolver } from "../../model/host";
import { once } from "../../model/memo";
import type { Options } from "../../model/options";
import type { Target } from "../../model/target";
import { createStandaloneHost } from "../../shared/create-host";
import { describeVite, getViteResolveSettings, withViteAnswers, type AskVite } from "./resolve";

export const VITE_TARGET: Target = {
  isWebpack: false,
  hasRoots: true,
  measuresCoverage: false,
  hasRequire: () => false,
};

export interface HostParts extends Partial<Omit<Host, "resolver">> {
  ask?: AskVite;
}

export function createViteHost(
  file: string,
  config: ResolvedConfig,
  options: Options,
  { ask, ...parts }: HostParts,
): Host {
  const host = createStandaloneHost({
    ...parts,
    options,
    target: { ...VITE_TARGET, measuresCoverage: config.plugins.some(({ name }) => /^vitest(?::|$)/.test(name)) },
    configuration: once(() => getViteResolveSettings(config, file)),
    nextTool: (kind) => describeVite(kind, config),
  });
  // Vite resolves the imports of a stylesheet without its plugins, so they are asked only for a script.
  const resolver = (kind: RequestKind): Resolver =>
    ask && (kind === "esm" || kind === "commonjs")
      ? withViteAnswers(host.resolver(kind), ask, host.disk)
      : host.resolver(kind);
  return { ...host, resolver };
}
