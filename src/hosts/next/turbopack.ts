/* Turbopack's rules, in the format of the installed Next.js. */

import { join, resolve } from "node:path";
import { globError, warnInConsole } from "../../model/errors";
import { requireTool } from "../../model/libraries";
import type { Options } from "../../model/options";
import { mergeSettings, type ResolveSettings } from "../../shared/resolve/settings";
import type { NextConfig } from "./config";

interface Loaders {
  ours: object;
  /** Turbopack's own sass-loader is out of our reach, so the same one is chained before ours, in its place. */
  sass: object[];
}

const SCRIPTS_AND_CSS = "*.{js,jsx,mjs,cjs,ts,tsx,mts,cts,css}";

export function configureTurbopack(config: NextConfig, loader: string, options: Options): NextConfig {
  const functions = Object.keys(options).filter((name) => typeof options[name as keyof Options] === "function");
  if (functions.length > 0) {
    throw globError(
      `Turbopack cannot pass the function in "${functions[0]}" to a loader. Use a setting that is a string, or run Next.js with --webpack.`,
    );
  }
  const ours = { loader, options: asJson({ ...options, resolve: withAliases(config, options.resolve) }) };
  const { implementation, additionalData, prependData, ...sassOptions } = config.sassOptions ?? {};
  const [major, minor] = readNextVersion();
  const sass = [
    ...(major >= 15
      ? [{ loader: "next/dist/build/webpack/loaders/resolve-url-loader/index", options: { sourceMap: true } }]
      : []),
    {
      loader: "next/dist/compiled/sass-loader",
      options: asJson({ implementation, sourceMap: true, sassOptions, additionalData: prependData ?? additionalData }),
    },
    ours,
  ];
  if (major >= 16) return withRules(config, { ours, sass });

  const isExperimental = major < 15 || minor < 3 || (config.experimental?.turbo !== undefined && !config.turbopack);
  const own = isExperimental ? config.experimental?.turbo : config.turbopack;
  const turbo = { ...own, rules: withOlderRules(own?.rules, { ours, sass }, major) };
  return isExperimental ? { experimental: { ...config.experimental, turbo } } : { turbopack: turbo };
}

function withRules(config: NextConfig, { ours, sass }: Loaders): NextConfig {
  const isModule = { path: /\.module\.s[ac]ss$/ };
  const added = {
    [SCRIPTS_AND_CSS]: { condition: { not: "foreign" }, loaders: [ours] },
    "*.{scss,sass}": [
      { condition: isModule, loaders: sass, as: "*.module.css" },
      { condition: { not: isModule }, loaders: sass, as: "*.css" },
    ],
  };
  const rules = { ...config.turbopack?.rules };
  for (const [glob, rule] of Object.entries(added)) rules[glob] = [rules[glob] ?? [], rule].flat();
  return {
    turbopack: { ...config.turbopack, rules },
    experimental: { ...config.experimental, turbopackUseBuiltinSass: false },
  };
}

/**
 * Before Next.js 16, each key of `rules` has a single rule. A rule for Sass that has `as` replaces the built-in one.
 */
function withOlderRules(
  own: Record<string, unknown> = {},
  { ours, sass }: Loaders,
  major: number,
): Record<string, unknown> {
  if (major < 15) {
    warnInConsole(
      "Turbopack in Next.js 14 takes a loader's result for plain JavaScript, so glob-import-loader cannot expand " +
        "the globs in TypeScript and CSS files. For those, run next dev without --turbo, or upgrade to Next.js 15.",
    );
  }
  const rules: Record<string, unknown> = {
    [major < 15 ? "*.{js,jsx,mjs,cjs}" : SCRIPTS_AND_CSS]: { foreign: false, default: { loaders: [ours] } },
    ...own,
  };
  for (const glob of ["*.module.scss", "*.module.sass", "*.scss", "*.sass"]) {
    const rule = own[glob] as { loaders?: unknown[] } | undefined;
    const as = glob.replace(/s[ac]ss$/, "css");
    if (!rule) rules[glob] = { loaders: sass, as };
    else if (rule.loaders) rules[glob] = { ...rule, loaders: [...rule.loaders, ours] };
  }
  return rules;
}

/** The version of the Next.js that is loading the config, which may lie outside the working folder. */
function readNextVersion(): number[] {
  const places = [require.main?.filename ?? [], join(process.cwd(), "/"), __filename].flat();
  return (
    requireTool<{ version: string }>("next/package.json", ...places)
      ?.version.split(".")
      .map(Number) ?? [Infinity]
  );
}

/**
 * The option `resolve` with Turbopack's `resolveAlias` added, since Turbopack does not show a loader its aliases. An
 * alias with conditions, such as `{ browser: … }`, is left out.
 */
export function withAliases({ turbopack, experimental }: NextConfig, own: Options["resolve"]): object {
  const plain = Object.entries((turbopack ?? experimental?.turbo)?.resolveAlias ?? {}).filter(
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
