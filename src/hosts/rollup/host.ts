import { resolve } from "node:path";
import type { Host } from "../../model/host";
import type { Options } from "../../model/options";
import type { Target } from "../../model/target";
import { createStandaloneHost, getDefaultResolveSettings, type HostSetup } from "../../shared/create-host";
import type { ResolveSettings } from "../../shared/resolve/settings";
import { getTsconfigSettings } from "../../shared/resolve/tsconfig";
import type { InputOptions } from "./api";

const TARGET: Target = { isWebpack: false, hasRoots: false, measuresCoverage: false, hasRequire: () => false };

export interface Config {
  input: InputOptions;
  root: string;
  isRolldown: boolean;
}

export function createRollupHost(file: string, config: Config, options: Options, parts: Partial<HostSetup>): Host {
  const { tsconfig } = config.input;
  const paths = typeof tsconfig === "string" ? { tsconfig: resolve(config.root, tsconfig) } : getTsconfigSettings(file);
  return createStandaloneHost({
    ...parts,
    // Rollup knows a tsconfig's `paths` only by a plugin. As a part of our own option, they find the base, and a match
    // keeps that spelling only if the tool finds it too.
    options: { resolve: { ...paths, ...options.resolve } },
    target: TARGET,
    configuration: () => [getDefaultResolveSettings(config.root), getResolveSettings(config)],
  });
}

/** Rolldown's own settings, or the defaults of @rollup/plugin-node-resolve. */
function getResolveSettings({ input, isRolldown }: Config): ResolveSettings {
  const { conditionNames, ...given } = input.resolve ?? {};
  const { platform = "browser" } = input;
  const implied = isRolldown ? [platform] : ["module"];
  const conditions = (conditionNames as string[] | undefined) ?? implied;
  return {
    ...given,
    byDependency: {
      esm: { conditionNames: ["import", ...conditions] },
      commonjs: { conditionNames: ["require", ...conditions] },
    },
  };
}
