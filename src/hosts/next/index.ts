/* The setup of Next.js, for webpack and for Turbopack. */

import { join, resolve } from "node:path";
import { globError } from "../../model/errors";
import { checkOptions, type Options } from "../../model/options";
import { mergeSettings, type ResolveSettings } from "../resolve/settings";

type Rules = Record<string, unknown>;

/** The parts of a Next.js configuration that we use. They are spelled out so that our types need no Next.js installed. */
interface NextConfig {
  webpack?: ((config: WebpackConfig, context: unknown) => WebpackConfig) | null;
  turbopack?: { rules?: Rules; resolveAlias?: Record<string, unknown> };
  sassOptions?: { implementation?: string; additionalData?: string; prependData?: string };
  experimental?: object;
}

interface WebpackConfig {
  module: { rules: unknown[] };
}

// This code runs from dist/bundle.js.
const LOADER = join(__dirname, "index.js");

/** A Next.js configuration, or a function or a promise of one, with globs set up and all its own settings kept. */
export function withGlobImports<Config extends object>(
  nextConfig: Config = {} as Config,
  options: Options = {},
): Config {
  checkOptions(options, () => undefined);
  const extend = (config: unknown): unknown => {
    if (typeof config === "function") return (...args: unknown[]) => extend(config(...args));
    return config instanceof Promise ? config.then(extend) : extended(config as NextConfig, options);
  };
  return extend(nextConfig) as Config;
}

function extended(config: NextConfig, options: Options): NextConfig {
  return {
    ...config,
    ...(process.env.TURBOPACK && forTurbopack(config, options)),
    webpack(given, context) {
      const own = config.webpack?.(given, context) ?? given;
      const rule = { test: /\.(?:[cm]?[jt]sx?|mdx|s[ac]ss|css)$/, enforce: "pre", loader: LOADER, options };
      // Next.js turns its CSS support off if a rule at the top level matches a stylesheet.
      own.module.rules.push({ rules: [rule] });
      return own;
    },
  };
}

function forTurbopack(config: NextConfig, options: Options): NextConfig {
  const functions = Object.keys(options).filter((name) => typeof options[name as keyof Options] === "function");
  if (functions.length > 0) {
    throw globError(
      `Turbopack cannot pass the function in "${functions[0]}" to a loader. Use a setting that is a string, or run Next.js with --webpack.`,
    );
  }
  const ours = { loader: LOADER, options: asJson({ ...options, resolve: withAliases(config, options.resolve) }) };
  const { implementation, additionalData, prependData, ...sassOptions } = config.sassOptions ?? {};
  const sassLoaders = [
    { loader: "next/dist/build/webpack/loaders/resolve-url-loader/index", options: { sourceMap: true } },
    {
      loader: "next/dist/compiled/sass-loader",
      options: asJson({ implementation, sourceMap: true, sassOptions, additionalData: prependData ?? additionalData }),
    },
    ours,
  ];
  const own = { not: "foreign" };
  const isModule = { path: /\.module\.s[ac]ss$/ };
  // Turbopack's own sass-loader is out of our reach, so the same one is chained here in its place.
  const added: Rules = {
    "*.{js,jsx,mjs,cjs,ts,tsx,mts,cts,css}": { condition: own, loaders: [ours] },
    "*.{scss,sass}": [
      { condition: isModule, loaders: sassLoaders, as: "*.module.css" },
      { condition: { not: isModule }, loaders: sassLoaders, as: "*.css" },
    ],
  };
  const rules = { ...config.turbopack?.rules };
  for (const [glob, rule] of Object.entries(added)) rules[glob] = [rules[glob] ?? [], rule].flat();
  return {
    turbopack: { ...config.turbopack, rules },
    experimental: { ...config.experimental, turbopackUseBuiltinSass: false },
  };
}

/** A loader is not told of Turbopack's aliases. Those that depend on a condition are left out. */
function withAliases({ turbopack }: NextConfig, own: Options["resolve"]): object {
  const plain = Object.entries(turbopack?.resolveAlias ?? {}).filter(
    ([, it]) => typeof it === "string" || Array.isArray(it),
  );
  const aliases = plain.map(([name, targets]) => [
    name,
    ([targets].flat() as string[]).map((it) => (it.startsWith(".") ? resolve(it) : it)),
  ]);
  return mergeSettings(undefined, { alias: Object.fromEntries(aliases) }, own as ResolveSettings);
}

/** Turbopack refuses an option that is `undefined`. */
function asJson(options: object): object {
  return JSON.parse(JSON.stringify(options));
}
