/* A config before Jest has read it: its paths count from a `rootDir` that it need not state, and its preset adds to it. */

import { createRequire } from "node:module";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { attempt, globError } from "../../model/errors";
import type { ProjectConfig, UserConfig } from "./api";

const PRESET_EXTENSIONS = ["", ".json", ".js", ".cjs", ".mjs"];
const USUAL_EXTENSIONS = ["js", "mjs", "cjs", "jsx", "ts", "mts", "cts", "tsx", "json", "node"];

/** The folder of the file that is calling `callee`. Jest tells a config nothing of where it lies. */
export function findCallerFolder(callee: (...args: never[]) => unknown): string {
  const { prepareStackTrace } = Error;
  const trace: { stack?: NodeJS.CallSite[] } = {};
  Error.prepareStackTrace = (_, callSites) => callSites;
  Error.captureStackTrace(trace, callee);
  const file = trace.stack?.[0]?.getFileName();
  Error.prepareStackTrace = prepareStackTrace;
  if (!file) return process.cwd();
  return dirname(file.startsWith("file:") ? fileURLToPath(file) : file);
}

export function withRootDir(path: string, rootDir: string): string {
  return path.startsWith("<rootDir>") ? join(rootDir, path.slice("<rootDir>".length)) : path;
}

/** The file of the first of `requests` that leads to one. `option` is the setting that they spell. */
export function findModule(option: string, requests: string[], rootDir: string): string {
  const lookUp = createRequire(join(rootDir, "/")).resolve;
  for (const request of requests) {
    const file = attempt(() => lookUp(withRootDir(request, rootDir)));
    if (file) return file;
  }
  throw globError(
    `withGlobImports() cannot find the ${option} "${requests[0]}" from ${rootDir}. Check its name, or give the config an absolute "rootDir".`,
  );
}

export function loadModule<T>(file: string): T {
  const exported = createRequire(file)(file) as T & { default?: T };
  return exported.default ?? exported;
}

/** The config with its preset's settings, merged as Jest does: its own patterns come first, and win. */
export function withPreset(config: UserConfig, rootDir: string): UserConfig {
  if (!config.preset) return config;
  const name = withRootDir(config.preset, rootDir);
  const isPath = name.startsWith(".") || isAbsolute(name);
  const stems = [`${name}/jest-preset`, ...(isPath ? [name] : [])];
  const requests = stems.flatMap((stem) => PRESET_EXTENSIONS.map((extension) => stem + extension));
  const preset = loadModule<UserConfig>(findModule("preset", requests, rootDir));
  const merge = <T extends object>(own?: T, inherited?: T): T | undefined =>
    own && inherited ? { ...own, ...inherited, ...own } : (own ?? inherited);
  return {
    ...preset,
    ...config,
    transform: merge(config.transform, preset.transform),
    moduleNameMapper: merge(config.moduleNameMapper, preset.moduleNameMapper),
  };
}

/** The settings by which Jest will resolve requests. */
export function toProjectConfig(config: UserConfig, rootDir: string): ProjectConfig {
  const { moduleNameMapper = {}, modulePaths = [], moduleDirectories = ["node_modules"] } = config;
  const fill = (path: string): string => withRootDir(path, rootDir);
  return {
    rootDir,
    moduleNameMapper: Object.entries(moduleNameMapper).map(([pattern, targets]) => [
      pattern,
      [targets].flat().map(fill),
    ]),
    modulePaths: modulePaths.map((path) => resolve(rootDir, fill(path))),
    moduleDirectories: moduleDirectories.map(fill),
    moduleFileExtensions: config.moduleFileExtensions ?? USUAL_EXTENSIONS,
  };
}
