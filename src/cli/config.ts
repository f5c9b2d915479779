import { existsSync, readdirSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Configuration } from "webpack";
import { getMessage } from "../model/errors";
import { UsageError } from "./usage-error";

export interface ConfigFlags {
  config?: string;
  "no-config"?: boolean;
  "config-name"?: string;
  mode?: string;
  env?: string[];
}

const WEBPACK_NAMES = ["webpack.config", ".webpack/webpack.config", ".webpack/webpackfile", "rspack.config"];
const USUAL_NAMES = [...WEBPACK_NAMES, "next.config", "vite.config", "vitest.config"].flatMap((name) =>
  [".js", ".mjs", ".cjs", ".ts", ".mts", ".cts"].map((extension) => name + extension),
);
const FRAMEWORK_CONFIG =
  /^(?:(?:astro|craco|docusaurus|gatsby|nuxt|quasar|rolldown|rollup|rsbuild|tsdown|vue)[.-]config\.\w+|angular\.json|webpack\.[\w.]+\.[cm]?[jt]s)$/;

export function findConfigFile({ config }: ConfigFlags): string | undefined {
  if (config !== undefined && !existsSync(config))
    throw new UsageError(`There is no config at ${config}. Check --config.`);
  const file = config ?? USUAL_NAMES.find((name) => existsSync(name));
  return file && resolve(file);
}

/** A config in the working folder that may hold this loader's options, but that the commands do not read unasked. */
export function findUnreadConfig(): string | undefined {
  return readdirSync(".").find((name) => FRAMEWORK_CONFIG.test(name));
}

/** The configurations that a config file gives, be it an object, a function, a promise or an array of them. */
export async function loadConfigurations(file: string, flags: ConfigFlags): Promise<Configuration[]> {
  const pairs = (flags.env ?? []).map((pair) => (pair.includes("=") ? pair.split(/=(.*)/s, 2) : [pair, true]));
  const env: object = { WEBPACK_BUNDLE: true, WEBPACK_BUILD: true, ...Object.fromEntries(pairs) };
  const settle = async (value: unknown): Promise<Configuration[]> => {
    const given = await value;
    if (typeof given === "function") return settle(given(env, { mode: flags.mode, env }));
    if (Array.isArray(given)) return (await Promise.all(given.map(settle))).flat();
    if (typeof given !== "object" || given === null) throw new Error("it exports no object, function or array");
    // An ES module that was compiled to CommonJS arrives as `{ default: { default: config } }`.
    return "default" in given
      ? settle(given.default)
      : [{ ...given, ...(flags.mode && { mode: flags.mode }) } as Configuration];
  };

  let configurations: Configuration[];
  try {
    configurations = await settle((await import(pathToFileURL(file).href)).default);
  } catch (error) {
    throw createConfigError(file, error);
  }
  const wanted = flags["config-name"];
  const chosen = configurations.filter(({ name }) => wanted === undefined || name === wanted);
  if (chosen.length === 0) throw new UsageError(`${file} has no configuration${wanted ? ` named "${wanted}"` : ""}.`);
  return chosen;
}

export function createConfigError(file: string, error: unknown): UsageError {
  const wayOut =
    (error as NodeJS.ErrnoException | undefined)?.code === "ERR_UNKNOWN_FILE_EXTENSION"
      ? 'This Node cannot load TypeScript: use Node 22.18 or later, or install tsx and set NODE_OPTIONS="--import tsx".'
      : "If it is a framework's hook, give --config a file that exports the rule and your aliases.";
  const reason = getMessage(error).split("\n")[0].replace(/\.$/, "");
  return new UsageError(`Cannot use the config ${file}: ${reason}. ${wayOut} --no-config uses the default options.`);
}
