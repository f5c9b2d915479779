/* The options that a project gives to `withGlobImports()` or to the Vite plugin. */

import { createRequire } from "node:module";
import { basename, dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { OPTIONS_GIVEN_TO_NEXT } from "../hosts/next/given-options";
import { getEnvironment } from "../hosts/vite/environment";
import { VITE_TARGET } from "../hosts/vite/host";
import { readViteClosedFolders } from "../hosts/vite/output";
import { getViteResolveSettings } from "../hosts/vite/resolve";
import { getTurbopackResolveSettings } from "../hosts/webpack/resolver";
import { WEBPACK_TARGET } from "../model/target";
import type { ConfigFlags } from "./config";
import type { RuleReader } from "../hosts/webpack/rules";

type Vite = typeof import("vite", { with: { "resolution-mode": "import" } });

export function isFrameworkConfig(file: string): boolean {
  return /^(?:next|vite|vitest)\./.test(basename(file));
}

export function readFrameworkConfig(file: string, flags: ConfigFlags): Promise<RuleReader> {
  return basename(file).startsWith("next") ? readNext(file) : readVite(file, flags);
}

async function readNext(file: string): Promise<RuleReader> {
  const phase = "phase-production-build";
  if (/ts$/.test(file)) {
    // Next.js compiles a config in TypeScript itself.
    await createRequire(file)("next/dist/server/config").default(phase, dirname(file), { silent: true });
  } else {
    const config: unknown = (await import(pathToFileURL(file).href)).default;
    await (typeof config === "function" ? config(phase, { defaultConfig: {} }) : config);
  }
  const options = Reflect.get(globalThis, OPTIONS_GIVEN_TO_NEXT);
  const target = { ...WEBPACK_TARGET, hasRequire: () => false };
  return (source) => ({ options, resolve: getTurbopackResolveSettings(dirname(file), source), target });
}

async function readVite(configFile: string, { mode }: ConfigFlags): Promise<RuleReader> {
  const manifest = createRequire(configFile).resolve("vite/package.json");
  const vite = (await import(new URL("dist/node/index.js", pathToFileURL(manifest)).href)) as Vite;
  const resolved = await vite.resolveConfig({ configFile, mode, logLevel: "silent" }, "build");
  const { config } = getEnvironment({}, resolved);
  const options = config.plugins.find(({ name }) => name === "glob-import-loader")?.api?.options;
  const closedFolders = readViteClosedFolders(config);
  return (source) => ({ options, resolve: getViteResolveSettings(config, source), target: VITE_TARGET, closedFolders });
}
