/* The Jest transformer, and a way to set a config up for globs. */

import { join, resolve } from "node:path";
import { checkOptions, type Options as LoaderOptions } from "../../model/options";
import { mapConfig } from "../../shared/map-config";
import type { UserConfig } from "./api";
import type { DependencySettings } from "./dependencies";
import { writeHookFiles } from "./hook-files";
import { readsTsconfigPaths } from "./host";
import { findCallerFolder, findModule, withPreset } from "./user-config";

export { createTransformer, type JestOptions } from "./transformer";

// This code runs from dist/bundle.js.
const TRANSFORMER = join(__dirname, "exports/jest.js");
const USUAL_TRANSFORM = { "\\.[cm]?[jt]sx?$": "babel-jest" };

/**
 * A Jest config, or a function or a promise of one, in which globs are expanded before each of its transformers, and
 * the tests that are related to a match are found.
 */
export function withGlobImports<Config extends object>(jestConfig: Config, options: LoaderOptions = {}): Config {
  checkOptions(options);
  const configFolder = findCallerFolder(withGlobImports);
  return mapConfig(jestConfig, (given: UserConfig) => {
    const rootDir = resolve(configFolder, given.rootDir ?? ".");
    const config = withPreset(given, rootDir);
    const chained = Object.entries(config.transform ?? USUAL_TRANSFORM).map(([files, transformer]) => [
      files,
      isOurs(transformer) ? transformer : [TRANSFORMER, { ...options, transformer }],
    ]);
    const hooks = writeHookFiles(getDependencySettings(config, options, rootDir), config.cacheDirectory);
    return { ...given, ...hooks, transform: Object.fromEntries(chained) };
  });
}

function getName(transformer: string | [string, object]): string {
  return typeof transformer === "string" ? transformer : transformer[0];
}

function isOurs(transformer: string | [string, object]): boolean {
  return getName(transformer).endsWith("glob-import-loader/jest");
}

function getDependencySettings(config: UserConfig, given: LoaderOptions, rootDir: string): DependencySettings {
  const { moduleNameMapper, modulePaths, moduleDirectories, moduleFileExtensions } = config;
  const find = (option: "resolver" | "dependencyExtractor"): string | undefined =>
    config[option] && findModule(option, [config[option]], rootDir);
  const own = { resolver: find("resolver"), dependencyExtractor: find("dependencyExtractor") };
  const transformers = Object.values(config.transform ?? {});
  const ours = transformers.filter(isOurs).find((it) => Array.isArray(it));
  // A function cannot travel. Without `filter`, more files are followed, and none fewer.
  const options: LoaderOptions = { ...given, ...ours?.[1] };
  const { ignore, dot, nocase, ignoreNodeModules, directories, maxFiles } = options;
  const resolveOption = options.resolve && { ...options.resolve, plugins: undefined };
  return {
    rootDir,
    config: { moduleNameMapper, modulePaths, moduleDirectories, moduleFileExtensions, ...own },
    options: { ignore, dot, nocase, ignoreNodeModules, directories, maxFiles, resolve: resolveOption },
    readsPaths: transformers.map(getName).some(readsTsconfigPaths),
  };
}
