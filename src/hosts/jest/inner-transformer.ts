import { createRequire } from "node:module";
import { join } from "node:path";
import { attempt, globError } from "../../model/errors";
import type { MaybePromise } from "../../model/task";
import type { Transformer, TransformOptions } from "./api";

/** The module of a transformer, or nothing if it is not installed. */
export function requireTransformer(name: string, rootDir: string): Transformer | undefined {
  const load = createRequire(join(rootDir, "/"));
  // Under a strict layout of packages, Jest's own babel-jest is found only from Jest.
  const paths = [rootDir, ...(require.main?.paths ?? [])];
  const path = attempt(() => load.resolve(name.replace("<rootDir>", rootDir), { paths }));
  if (!path) return undefined;
  const exported = load(path) as Transformer & { default?: Transformer };
  return exported.default ?? exported;
}

export function loadTransformer(name: string, options: object, rootDir: string): MaybePromise<Transformer> {
  const transformer = requireTransformer(name, rootDir);
  if (transformer) return transformer.createTransformer?.(options) ?? transformer;
  throw globError(
    `glob-import-loader/jest cannot find the transformer "${name}". Install it, or name another as "transformer".`,
  );
}

/**
 * ts-jest compiles the text that `cacheFS` has for a file, not the one that it is handed, and checks it against the
 * files that it imports. So each of those must come expanded.
 */
export function withExpandedFiles(
  options: TransformOptions,
  expandedTextOf: (file: string) => string | undefined,
): TransformOptions {
  const cacheFS = new Proxy(options.cacheFS, {
    get(files, name) {
      if (name === "get") return (file: string) => expandedTextOf(file) ?? files.get(file);
      const entry: unknown = Reflect.get(files, name);
      return typeof entry === "function" ? entry.bind(files) : entry;
    },
  });
  return { ...options, cacheFS };
}
