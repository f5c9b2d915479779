/*
 * sass-loader and Vite add importers of their own just before they call Sass, so only in that call can all of them be
 * wrapped. A host marks the options of the compiles that it wants expanded, with `markOptions()`. A compile without the
 * mark, and every other part of Sass, passes through unchanged.
 */

import { memo } from "../../model/memo";
import type { ExpandContext } from "../../model/source-file";
import type { Compile, ModernOptions, Render, Sass } from "./api";
import { renderWithGlobs } from "./legacy";
import { compileWithGlobs } from "./modern";
import { toFilePath } from "./partial";

const GET_CONTEXT = Symbol("glob-import-loader");

/**
 * The mark on a compile's options. It is a function, because older sass-loaders make a deep copy of any object there.
 */
type GetExpandContext = (rootFile: string | undefined) => ExpandContext;

interface MarkedOptions {
  [GET_CONTEXT]?: GetExpandContext;
}

const standIns = new WeakMap<Sass, Sass>();
const intercepted = new WeakSet<object>();

export function markOptions<T extends object>(options: T, getContext: GetExpandContext): T {
  return { ...options, [GET_CONTEXT]: getContext };
}

/**
 * sass-loader and Vite keep one `AsyncCompiler` for all stylesheets, and may have made it before this loader first ran.
 * A compiler of our own would be a second Sass process. So the mark is looked for in the prototype's method, which
 * every compiler shares.
 */
export function interceptCompilers({ AsyncCompiler }: Sass): void {
  if (!AsyncCompiler || intercepted.has(AsyncCompiler)) return;
  intercepted.add(AsyncCompiler);
  const { compileStringAsync } = AsyncCompiler.prototype;
  AsyncCompiler.prototype.compileStringAsync = function (source, options) {
    return wrapCompile(compileStringAsync.bind(this))(source, options);
  };
}

/** A stand-in for the Sass module that expands the globs in partials, in each compile whose options are marked. */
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
      renderWithGlobs(sass, options, getContext(options.file)).then((result) => done(null, result), done);
      return undefined;
    }
    // sass-embedded turns a legacy `render()` into a modern compile and rebuilds the options. Only the logger gets
    // there whole, so it carries the mark.
    const { warn, debug } = options.logger ?? {};
    const logger = markOptions({ warn: warn?.bind(options.logger), debug: debug?.bind(options.logger) }, getContext);
    return sass.render!({ ...options, logger }, done);
  };
}
