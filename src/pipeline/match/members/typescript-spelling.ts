import { basename, dirname, extname } from "node:path";
import type { Disk, Resolver } from "../../../model/host";
import { memoize } from "../../../model/memo";

const COMPILED: Record<string, string> = { ".ts": ".js", ".tsx": ".js", ".mts": ".mjs", ".cts": ".cjs" };

/**
 * TypeScript rejects an import that ends in `.ts`. Returns a function that gives the ways to write a path to a file: with
 * the extension of its compiled form, or with none, where the config's extensions still lead to that very file.
 */
export function createTypeScriptSpelling(resolver: Resolver, disk: Disk): (path: string, file: string) => string[] {
  const filesIn = memoize((at: string) => new Set(disk.list(at).flatMap((it) => (it.kind === "file" ? it.name : []))));
  return (path, file) => {
    const extension = extname(file);
    if (!Object.hasOwn(COMPILED, extension) || !path.endsWith(extension)) return [path];
    const stem = basename(file, extension);
    const files = filesIn(dirname(file));
    const written = [COMPILED[extension], ""].filter(
      (written) => resolver.extensionsFor(written).find((tried) => files.has(stem + tried)) === extension,
    );
    return written.length > 0 ? written.map((it) => path.slice(0, -extension.length) + it) : [path];
  };
}
