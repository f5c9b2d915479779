import { createRequire } from "node:module";
import { join } from "node:path";
import { attempt, globError } from "../../model/errors";
import type { SourceMap } from "../../model/source-file";
import type { MaybePromise } from "../../model/task";
import { composeMaps } from "../../pipeline/emit";
import type { Expansion } from "../../pipeline/expand";
import type { Transformed, Transformer, TransformOptions } from "./api";

const INLINE_MAP_START = "\n//# sourceMappingURL=data:application/json;charset=utf-8;base64,";
const INLINE_MAP = /\n\/\/# sourceMappingURL=data:application\/json;(?:charset=utf-8;)?base64,(\S*)\s*$/;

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

/** The inner transformer's map leads to the expanded code. This makes it lead on to the text that the user wrote. */
export function composeWithExpansionMap({ code, map }: Transformed, expansion: Expansion): Transformed {
  const inline = INLINE_MAP.exec(code);
  const theirs = (map as SourceMap | undefined) ?? (inline && Buffer.from(inline[1], "base64").toString());
  if (!theirs) return { code };
  const composed = composeMaps(theirs, expansion.map());
  const comment = INLINE_MAP_START + Buffer.from(JSON.stringify(composed)).toString("base64");
  return { code: inline ? code.slice(0, inline.index) + comment : code, map: composed };
}
