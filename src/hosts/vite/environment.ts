/* Vite's environments. Each resolves by conditions of its own. */

import type { ResolvedConfig } from "vite" with { "resolution-mode": "import" };

export interface ViteEnvironment {
  name: string;
  config: ResolvedConfig;
  isBundled: boolean;
}

/** What a hook gets as `this`. Vite 5 has no environments. */
export type EnvironmentContext = { environment?: { name: string; config: object } };

/** `isSsr` is what Vite 5's dev server says of a module. */
export function getEnvironment(
  { environment }: EnvironmentContext,
  top: ResolvedConfig,
  isSsr = false,
): ViteEnvironment {
  if (environment) {
    const config = environment.config as ResolvedConfig & { isBundled?: boolean };
    return { name: environment.name, config, isBundled: config.isBundled ?? config.command === "build" };
  }
  const isBuild = top.command === "build";
  const isServer = isBuild ? Boolean(top.build.ssr) : isSsr;
  return { name: isServer ? "ssr" : "client", config: withImpliedConditions(top, isServer), isBundled: isBuild };
}

/** Vite 5 adds conditions to the user's, where later versions list them. */
function withImpliedConditions(config: ResolvedConfig, isServer: boolean): ResolvedConfig {
  if (config.environments) return config;
  const { resolve, ssr } = config;
  const given = (isServer && ssr.resolve?.conditions) || resolve.conditions;
  const platform = isServer && ssr.target !== "webworker" ? "node" : "browser";
  const conditions = [...given, "module", platform, "development|production"];
  const mainFields = resolve.mainFields.filter((field) => field !== "browser" || platform === "browser");
  return { ...(config as ResolvedConfig), resolve: { ...resolve, conditions, mainFields } };
}
