/* The expansion of one module that may hold a glob, or load a partial that does. */

import type { LoaderContext } from "webpack";
import { hasPartials, type StyleLanguage } from "../../../model/language";
import type { Options } from "../../../model/options";
import type { ExpandContext, SourceFile, SourceMap } from "../../../model/source-file";
import { run } from "../../../model/task";
import { expandFile } from "../../../pipeline/expand";
import { refreshTailwind } from "../../../shared/tailwind";
import { getRootCompiler, isInWorker, isTurbopack } from "../bundler";
import { discardsFile, getTarget, indexOfLoader } from "./chain";
import { createLoaderHost } from "./host";
import { getState } from "../compiler/state";
import { reachLessPartials } from "./chain/less-loader";
import { checkAttributesKept, warnOfCssImports, warnOfPartials } from "./chain/out-of-reach";
import { reachSassPartials } from "./chain/sass-loader";
import { reportFailure } from "./worker";
import { writeTypes } from "../compiler/declarations";

type Result = { code: string; map?: SourceMap } | undefined;

/** Runs the pipeline for the loader. It gives nothing for a file without globs. */
export function runLoader(loader: LoaderContext<object>, input: SourceFile, options: Options): Promise<Result> {
  return expandModule(loader, input, options).catch((error) => reportFailure(loader, error));
}

async function expandModule(loader: LoaderContext<object>, input: SourceFile, options: Options): Promise<Result> {
  const later = loader.loaders.slice(0, loader.loaderIndex);
  const host = createLoaderHost(loader, options, later);
  // Only `load: "getter"` needs the module's type, and a worker has to ask the main thread for it.
  const needsType = !isInWorker(loader) || options.load === "getter" || input.source.includes("getter");
  const type = needsType ? loader._module?.type : undefined;
  const { typeChecked, compiledAs } = getTarget(input.language, later);
  const strictEsm = type ? type === "javascript/esm" : /\.m[jt]s$/.test(input.file);
  const language = compiledAs ?? input.language;
  if (options.partials !== false && hasPartials(language))
    await reachPartials(loader, input, language, { options, host });
  if (language === "css") warnOfCssImports(loader, input, host);
  checkAttributesKept(loader, input, host);

  const file = { typeChecked, compiledAs, strictEsm, outsideWebpack: isTurbopack(loader), ...input };
  const expansion = await run(expandFile(file, options, host));
  const compiler = getRootCompiler(loader);
  const state = compiler && getState(compiler);
  if (expansion) state?.optionsByFile.set(input.file, options);
  if (expansion && compiler?.watchMode && indexOfLoader(later, "@tailwindcss/webpack") >= 0)
    refreshTailwind(state!.tailwind, loader.resource, input, expansion.code, host.warn);
  if (options.types) await writeTypes(loader, options);
  return (
    expansion && { code: expansion.code, map: loader.sourceMap || input.map ? expansion.map(input.map) : undefined }
  );
}

async function reachPartials(
  loader: LoaderContext<object>,
  input: SourceFile,
  language: StyleLanguage,
  expandContext: ExpandContext,
): Promise<void> {
  const name = language === "less" ? "less-loader" : "sass-loader";
  const later = loader.loaders.slice(0, loader.loaderIndex);
  const index = indexOfLoader(later, name);
  if (index < 0) {
    if (later.some(discardsFile)) return;
    const advice = isTurbopack(loader)
      ? "Turbopack's own loader is out of reach: use withGlobImports() from glob-import-loader/next."
      : `Put ${name} in the same chain of loaders, to run after this one, or set partials: false.`;
    warnOfPartials(input.source, input.file, language, advice, expandContext.host);
  } else if (language === "less") reachLessPartials(loader, index, expandContext);
  else if (!(await reachSassPartials(loader, index, expandContext))) {
    const advice =
      "Sass runs in a worker here, out of this loader's reach. Move the glob to the stylesheet that webpack loads.";
    warnOfPartials(input.source, input.file, language, advice, expandContext.host);
  }
}
