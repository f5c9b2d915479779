import { fileURLToPath } from "node:url";
import { run } from "../../model/task";
import type { Loaded } from "./api";
import { diskImporter, expanding, expandPartial, type Expander } from "./importers";
import { mayReachGlob } from "./look-ahead";
import { isStandIn, legacyImporter, withStandIns } from "./stand-in-importers";

interface ModernOptions {
  url?: URL;
  syntax?: Loaded["syntax"];
  importer?: object;
  importers?: object[];
  loadPaths?: string[];
}

interface LegacyResult {
  stats: { includedFiles: string[] };
}

type Render = (options: { importer?: unknown }, done: (error: unknown, result?: LegacyResult) => void) => void;

export interface SassCompiler {
  compileStringAsync(source: string, options: ModernOptions): Promise<unknown>;
}

/** What sass-loader uses of `sass`, `sass-embedded` or `node-sass`. */
export interface SassImplementation extends Partial<SassCompiler> {
  info: string;
  render?: Render;
  initAsyncCompiler?(): Promise<SassCompiler & { dispose(): unknown }>;
}

/** A modern compile in which every way of loading a partial expands its globs. Each keeps its precedence. */
export async function compileWithGlobs(
  compiler: SassCompiler,
  source: string,
  options: ModernOptions,
  expander: Expander,
): Promise<unknown> {
  const { url, syntax = "scss", importer, importers = [], loadPaths = [] } = options;
  // The entry is expanded already, but `additionalData` has joined it since.
  const expanded = url ? await run(expandPartial(source, fileURLToPath(url), syntax, expander)) : source;
  // Sass reads files faster than any importer, above all from a process of its own.
  const readsItself = !importer && url?.protocol === "file:" && !mayReachGlob(expanded, url, syntax);
  return compiler.compileStringAsync(expanded, {
    ...options,
    ...(!readsItself && { importer: importer ? expanding(importer, expander) : diskImporter(expander) }),
    importers: [
      ...importers.map((it) => expanding(it, expander)),
      ...loadPaths.map((path) => diskImporter(expander, path)),
      withStandIns(diskImporter(expander), expander),
    ],
  });
}

/** A legacy `render` with our importer after the user's. Webpack's, if it is there, is last and answers everything. */
export function renderWithGlobs(sass: SassImplementation, hasWebpackImporter: boolean, expander: Expander): Render {
  return (options, done) => {
    const importer = [options.importer ?? []].flat();
    importer.splice(importer.length - Number(hasWebpackImporter), 0, legacyImporter(expander));
    sass.render!({ ...options, importer }, (error, result) => {
      if (result) result.stats.includedFiles = result.stats.includedFiles.filter((file) => !isStandIn(file));
      done(error, result);
    });
  };
}
