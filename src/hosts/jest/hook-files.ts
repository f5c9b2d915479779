/* Jest takes a resolver and an extractor as paths, with no options. So each is a small module that holds its settings. */

import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { hash } from "../../shared/hash";
import type { UserConfig } from "./api";
import type { DependencySettings } from "./dependencies";
import { withRootDir } from "./user-config";

/** Writes the two modules where Jest keeps its cache. Equal settings give equal paths, which Jest's cache keys hold. */
export function writeHookFiles(
  settings: DependencySettings,
  cacheDirectory: string | undefined,
): Pick<UserConfig, "resolver" | "dependencyExtractor"> {
  const parent = cacheDirectory ? resolve(settings.rootDir, withRootDir(cacheDirectory, settings.rootDir)) : tmpdir();
  const folder = join(parent, `glob-import-loader-jest-${process.getuid?.() ?? ""}`);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const write = (factory: string): string => {
    // This code runs from dist/bundle.js.
    const code = `module.exports = require(${JSON.stringify(__filename)}).jestDependencies.${factory}(${JSON.stringify(settings)});\n`;
    const file = join(folder, `${hash(code).slice(0, 32)}.cjs`);
    // Another run of Jest may be reading it.
    writeFileSync(`${file}.${process.pid}`, code);
    renameSync(`${file}.${process.pid}`, file);
    return file;
  };
  return { resolver: write("createResolver"), dependencyExtractor: write("createExtractor") };
}
