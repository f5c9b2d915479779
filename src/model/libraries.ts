/* The libraries that most files never need. Each is loaded by its first call. */

import { createRequire } from "node:module";
import { attempt } from "./errors";
import { once } from "./memo";

export const anymatch = once(() => require("anymatch") as typeof import("anymatch").default);
export const babelParser = once(() => require("@babel/parser") as typeof import("@babel/parser"));
export const braces: () => typeof import("braces") = once(() => require("braces"));
export const enhancedResolve = once(() => require("enhanced-resolve") as typeof import("enhanced-resolve"));
export const fastGlob = once(() => require("fast-glob") as typeof import("fast-glob"));
export const getTsconfig = once(() => require("get-tsconfig") as typeof import("get-tsconfig"));
export const jsTokens = once(() => require("js-tokens") as typeof import("js-tokens"));
export const levenshtein = once(() => require("fastest-levenshtein") as typeof import("fastest-levenshtein"));
export const loaderUtils = once(() => require("loader-utils") as typeof import("loader-utils"));
export const magicString = once(() => require("magic-string") as typeof import("magic-string"));
export const nodeCrypto = once(() => require("node:crypto") as typeof import("node:crypto"));
export const pirates = once(() => require("pirates") as typeof import("pirates"));
export const remapping = once(() => require("@jridgewell/remapping") as (maps: unknown[], load: () => null) => object);
export const schemaUtils = once(() => require("schema-utils") as typeof import("schema-utils"));
export const scule = once(
  () => require("scule") as Record<`${"camel" | "pascal" | "snake"}Case`, (text: string) => string>,
);
export const traceMapping = once(
  () => require("@jridgewell/trace-mapping") as typeof import("@jridgewell/trace-mapping"),
);
export const workerThreads = once(() => require("node:worker_threads") as typeof import("node:worker_threads"));

/** The build compiles this from the schema, so valid options never pay for loading ajv. */
export const optionsCheck = once(() => require("./options.check.js") as (options: unknown) => boolean);

/** The build wraps Watchpack in a function, and each call of that gives a copy with a state of its own. */
export const watchpackFactory = once(() => require("./watchpack.js") as () => typeof import("watchpack"));

/** A tool of the user's, as the first of the files `places` that can load it has it. */
export function requireTool<T>(name: string, ...places: string[]): T | undefined {
  return places.reduce<T | undefined>((found, it) => found ?? attempt(() => createRequire(it)(name)), undefined);
}
