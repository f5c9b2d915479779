/* The parts of a Next.js configuration that we use. They are spelled out so that our types need no Next.js installed. */

export interface TurbopackConfig {
  rules?: Record<string, unknown>;
  resolveAlias?: Record<string, unknown>;
}

export interface NextConfig {
  webpack?: ((config: WebpackConfig, context: unknown) => WebpackConfig) | null;
  turbopack?: TurbopackConfig;
  sassOptions?: { implementation?: string; additionalData?: string; prependData?: string };
  /** `turbo` is where Turbopack's settings were before 15.3. */
  experimental?: { turbo?: TurbopackConfig; turbopackUseBuiltinSass?: boolean };
}

interface WebpackConfig {
  module: { rules: unknown[] };
}
