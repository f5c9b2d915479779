/* The setup of Next.js, for webpack and for Turbopack. */

import { join } from "node:path";
import { checkOptions, type Options } from "../../model/options";
import { mapConfig } from "../../shared/map-config";
import type { NextConfig } from "./config";
import { OPTIONS_GIVEN_TO_NEXT } from "./given-options";
import { configureTurbopack, withAliases } from "./turbopack";

// This code runs from dist/bundle.js.
const LOADER = join(__dirname, "index.js");

/** A Next.js configuration, or a function or a promise of one, with globs set up and all its own settings kept. */
export function withGlobImports<Config extends object>(
  nextConfig: Config = {} as Config,
  options: Options = {},
): Config {
  checkOptions(options);
  return mapConfig(nextConfig, (config: NextConfig) => {
    Reflect.set(globalThis, OPTIONS_GIVEN_TO_NEXT, { ...options, resolve: withAliases(config, options.resolve) });
    return extendConfig(config, options);
  });
}

function extendConfig(config: NextConfig, options: Options): NextConfig {
  return {
    ...config,
    ...(process.env.TURBOPACK && configureTurbopack(config, LOADER, options)),
    webpack(given, context) {
      const own = config.webpack?.(given, context) ?? given;
      const rule = { test: /\.(?:[cm]?[jt]sx?|mdx|s[ac]ss|css)$/, enforce: "pre", loader: LOADER, options };
      // Next.js turns its CSS support off if a rule at the top level matches a stylesheet.
      own.module.rules.push({ rules: [rule] });
      return own;
    },
  };
}
