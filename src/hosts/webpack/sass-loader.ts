import { createRequire } from "node:module";
import type { Compiler, LoaderContext } from "webpack";
import type { Host } from "../../model/host";
import { memo } from "../../model/memo";
import type { Options } from "../../model/options";
import { compileWithGlobs, renderWithGlobs, type SassCompiler, type SassImplementation } from "../sass/implementation";
import { indexOfLoader, type ChainedLoader } from "./chain";

interface SassLoaderOptions {
  implementation?: string | SassImplementation;
  api?: string;
  webpackImporter?: boolean;
}

const compilers = new WeakMap<Compiler, Map<SassImplementation, Promise<SassCompiler>>>();

/**
 * Makes a sass-loader among `later` expand the globs in partials. For its turn, its options name a Sass that passes
 * everything on to the real one. Only there are all importers in sight, the one that sass-loader adds included.
 */
export function reachPartials(
  loader: LoaderContext<object>,
  later: ChainedLoader[],
  options: Options,
  host: Host,
): void {
  const index = indexOfLoader(later, "sass-loader");
  if (index < 0) return;
  const expander = { options, host };
  const { getOptions } = loader;

  loader.getOptions = function (this: LoaderContext<object>, ...args: unknown[]): object {
    const own = Reflect.apply(getOptions, this, args) as SassLoaderOptions;
    const sass = loader.loaderIndex === index ? loadSass(own, later[index].path) : undefined;
    if (!sass) return own;
    const keepsCompiler = own.api === "modern-compiler";
    const implementation: SassImplementation = {
      info: sass.info,
      render: renderWithGlobs(sass, own.webpackImporter !== false, expander),
      compileStringAsync:
        sass.compileStringAsync &&
        (async (source, sassOptions) => {
          const compiler = keepsCompiler ? await sharedCompiler(sass, loader._compiler) : (sass as SassCompiler);
          return compileWithGlobs(compiler, source, sassOptions, expander);
        }),
    };
    // sass-loader would share a compiler with rules that do not have this loader, so we keep our own.
    return { ...own, implementation, ...(keepsCompiler && { api: "modern" }) };
  };
}

/** The Sass that sass-loader would choose. If there is none, it is left to say so. */
function loadSass({ implementation }: SassLoaderOptions, loaderPath: string): SassImplementation | undefined {
  if (typeof implementation === "object") return implementation;
  const load = createRequire(loaderPath);
  const tryLoad = <T>(name: string): T | undefined => {
    try {
      return load(name) as T;
    } catch {
      return undefined;
    }
  };
  if (implementation) return tryLoad(implementation);
  const manifest = tryLoad<{ version: string }>("../package.json");
  const prefersEmbedded = !manifest || parseInt(manifest.version) >= 15;
  const names = prefersEmbedded ? ["sass-embedded", "sass", "node-sass"] : ["sass", "node-sass", "sass-embedded"];
  return names.reduce<SassImplementation | undefined>((found, name) => found ?? tryLoad(name), undefined);
}

async function sharedCompiler(sass: SassImplementation, bundler: Compiler | undefined): Promise<SassCompiler> {
  if (!bundler?.hooks || !sass.initAsyncCompiler) return sass as SassCompiler;
  const root = bundler.root ?? bundler;
  return memo(
    memo(compilers, root, () => new Map()),
    sass,
    () => {
      const compiler = sass.initAsyncCompiler!();
      root.hooks.shutdown.tapPromise("glob-import-loader", async () => void (await (await compiler).dispose()));
      return compiler;
    },
  );
}
