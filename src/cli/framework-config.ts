/* The options that a project gives to `withGlobImports()` or to the Vite plugin. */

import { createRequire } from "node:module";
import { basename, dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { OPTIONS_GIVEN_TO_NEXT } from "../hosts/next/given-options";
import { readViteOutput } from "../hosts/vite/output";
import { getViteResolveSettings } from "../hosts/vite/resolve";
import { getTurbopackResolveSettings } from "../hosts/webpack/module/turbopack";
import type { ResolveSettings } from "../shared/resolve/settings";
import type { ConfigFlags } from "./config";
import type { FileConfig } from "../hosts/webpack/rules";

type Vite = typeof import("vite", { with: { "resolution-mode": "import" } });

export function isFrameworkConfig(file: string): boolean {
  return /^(?:next|vite|vitest)\./.test(basename(file));
}

export async function readFrameworkConfig(file: string, flags: ConfigFlags): Promise<(source: string) => FileConfig> {
  const [options, resolveFor, output] = await (basename(file).startsWith("next")
    ? readNext(file)
    : readVite(file, flags));
  return (source) => ({ options, later: [], resolve: resolveFor(source), strictEsm: true, output });
}

type Settings = [
  options: object | undefined,
  resolveFor: (source: string) => ResolveSettings[],
  output?: FileConfig["output"],
];

async function readNext(file: string): Promise<Settings> {
  const phase = "phase-production-build";
  if (/ts$/.test(file)) {
    // Next.js compiles a config in TypeScript itself.
    await createRequire(file)("next/dist/server/config").default(phase, dirname(file), { silent: true });
  } else {
    const config: unknown = (await import(pathToFileURL(file).href)).default;
    await (typeof config === "function" ? config(phase, { defaultConfig: {} }) : config);
  }
  return [
    Reflect.get(globalThis, OPTIONS_GIVEN_TO_NEXT),
    (source) => getTurbopackResolveSettings(dirname(file), source),
  ];
}

async function readVite(configFile: string, { mode }: ConfigFlags): Promise<Settings> {
  const manifest = createRequire(configFile).resolve("vite/package.json");
  const vite = (await import(new URL("dist/node/index.js", pathToFileURL(manifest)).href)) as Vite;
  const config = await vite.resolveConfig({ configFile, mode, logLevel: "silent" }, "build");
  const plugin = config.plugins.find(({ name }) => name === "glob-import-loader");
  return [plugin?.api?.options, (source) => getViteResolveSettings(config, source), readViteOutput(config)];
}
