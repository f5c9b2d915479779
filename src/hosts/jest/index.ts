/* The Jest transformer, and a way to put it before those that a framework's config has. */

import { join } from "node:path";
import { checkOptions, type Options as LoaderOptions } from "../../model/options";
import { mapConfig } from "../../shared/map-config";

export { createTransformer, type JestOptions } from "./transformer";

// This code runs from dist/bundle.js.
const TRANSFORMER = join(__dirname, "exports/jest.js");

interface JestConfig {
  transform?: Record<string, string | [string, object]>;
}

/** A Jest config, or a function or a promise of one, in which globs are expanded before each of its transformers. */
export function withGlobImports<Config extends object>(jestConfig: Config, options: LoaderOptions = {}): Config {
  checkOptions(options);
  return mapConfig(jestConfig, ({ transform = { "\\.[cm]?[jt]sx?$": "babel-jest" }, ...rest }: JestConfig) => {
    const chained = Object.entries(transform).map(([files, transformer]) => [
      files,
      String([transformer].flat()[0]).endsWith("glob-import-loader/jest")
        ? transformer
        : [TRANSFORMER, { ...options, transformer }],
    ]);
    return { ...rest, transform: Object.fromEntries(chained) };
  });
}
