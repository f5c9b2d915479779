/*
 * Only in the call to Sass are all importers in sight, those that sass-loader or Vite adds included. A compile is ours if
 * its options carry a ticket. Any other, and every other part of Sass, is passed through as it is.
 */

import { memo } from "../../model/memo";
import type { ExpandContext } from "../../model/source-file";
import type { Compile, ModernOptions, Render, Sass } from "./api";
import { renderWithGlobs } from "./legacy";
import { compileWithGlobs } from "./modern";
import { toFilePath } from "./partial";

const GET_CONTEXT = Symbol("glob-import-loader");

/** Gives the expander of a compile. It is a function, to survive the deep copies that older sass-loaders make. */
type GetExpandContext = (entryFile: string | undefined) => ExpandContext;

interface MarkedOptions {
  [GET_CONTEXT]?: GetExpandContext;
}

const standIns = new WeakMap<Sass, Sass>();
const intercepted = new WeakSet<object>();

export function markOptions<T extends object>(options: T, getContext: GetExpandContext): T {
  return { ...options, [GET_CONTEXT]: getContext };
}

/**
 * A tool keeps one `AsyncCompiler` for all its stylesheets, which may be older than our first turn and is out of our
 * reach. A compiler of our own would be a second Sass process, so the tickets are read in the method that all share.
 */
export function interceptCompilers({ AsyncCompiler }: Sass): void {
  if (!AsyncCompiler || intercepted.has(AsyncCompiler)) return;
  intercepted.add(AsyncCompiler);
  const { compileStringAsync } = AsyncCompiler.prototype;
  AsyncCompiler.prototype.compileStringAsync = function (source, options) {
    return wrapCompile(compileStringAsync.bind(this))(source, options);
  };
}

/** Sass, with the globs in partials expanded for each compile that has a ticket. */
export function wrapSass(sass: Sass): Sass {
  return memo(standIns, sass, () => {
    interceptCompilers(sass);
    const ours: Partial<Sass> = {
      compileStringAsync: sass.compileStringAsync && wrapCompile(sass.compileStringAsync.bind(sass)),
      render: sass.render && wrapRender(sass),
    };
    // The target is empty, because a proxy must repeat the frozen properties of its target.
    const standIn: Sass = new Proxy({} as Sass, {
      get: (_, name) => ours[name as keyof Sass] ?? Reflect.get(sass, name),
      has: (_, name) => name in sass,
      ownKeys: () => Object.keys(sass),
      getOwnPropertyDescriptor: (_, name) =>
        name in sass ? { value: Reflect.get(standIn, name), enumerable: true, configurable: true } : undefined,
    });
    standIns.set(standIn, standIn);
    return standIn;
  });
}

function wrapCompile(compile: Compile): Compile {
  return (source, options) => {
    const getContext =
      (options as MarkedOptions | undefined)?.[GET_CONTEXT] ??
      (options?.logger as MarkedOptions | undefined)?.[GET_CONTEXT];
    if (!getContext) return compile(source, options);
    return compileWithGlobs(
      compile,
      source,
      { ...options, [GET_CONTEXT]: undefined } as ModernOptions,
      getContext(toFilePath(options.url)),
    );
  };
}

function wrapRender(sass: Sass): Render {
  return (options, done) => {
    const getContext = (options as MarkedOptions)[GET_CONTEXT];
    if (!getContext) return sass.render!(options, done);
    if (!sass.info.startsWith("sass-embedded") || !sass.AsyncCompiler) {
      return void renderWithGlobs(sass, options, getContext(options.file)).then((result) => done(null, result), done);
    }
    // sass-embedded turns this into a modern compile. Of the options, only the logger gets there whole.
    const { warn, debug } = options.logger ?? {};
    const logger = markOptions({ warn: warn?.bind(options.logger), debug: debug?.bind(options.logger) }, getContext);
    return sass.render!({ ...options, logger }, done);
  };
}
