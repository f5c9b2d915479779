/* All that the package exports. It is built as one file, so that they share one copy of any state. */

export { runCommand } from "./cli/main";
export { globEntries, GlobEntryPlugin } from "./hosts/webpack/entry";
export * as eslint from "./hosts/eslint";
export * as esbuild from "./hosts/esbuild";
export { expand } from "./hosts/expand";
export * as jest from "./hosts/jest";
export * as jestDependencies from "./hosts/jest/dependencies";
export * as next from "./hosts/next";
export * as node from "./hosts/node";
export * as nodeHooks from "./hosts/node/hooks-thread";
export * as postcss from "./hosts/postcss";
export * as rollup from "./hosts/rollup";
export * as sass from "./hosts/sass";
export * as vite from "./hosts/vite";
export * as webpack from "./hosts/webpack";
export { configLoader } from "./hosts/webpack/module/worker/config-loader";
