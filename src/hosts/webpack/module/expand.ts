/* The expansion of one module that may hold a glob, or load a partial that does. */

import { hasPartials, type Language, type StyleLanguage } from "../../../model/language";
import type { Options } from "../../../model/options";
import type { ExpandContext, SourceFile, SourceMap } from "../../../model/source-file";
import { run } from "../../../model/task";
import { expandFile } from "../../../pipeline/expand";
import { refreshTailwind } from "../../../shared/tailwind";
import { getRootCompiler, isTurbopack, type Loader } from "../bundler";
import { discardsFile, getLaterLoaders, describeCompilation, indexOfLoader } from "../chain";
import { createLoaderHost } from "./host";
import { getState } from "../compiler/state";
import { reachLessPartials } from "./loaders/less-loader";
import { checkAttributesKept, explainCssImports, warnOfPartials } from "./loaders/out-of-reach";
import { reachSassPartials } from "./loaders/sass-loader";
import { writeTypes } from "../compiler/declarations";

type Result = { code: string; map?: SourceMap } | undefined;

/** Runs the pipeline for the loader. It gives nothing for a file without globs. */
export async function expandModule(loader: Loader, input: SourceFile, options: Options): Promise<Result> {
  const later = getLaterLoaders(loader);
  const host = createLoaderHost(loader, options);
  const { typeChecked, compiledAs } = describeCompilation(input.language, later);
  const language = compiledAs ?? input.language;
  const advice = await reachPartials(loader, language, { options, host });
  if (advice) warnOfPartials({ ...input, language: language as StyleLanguage }, advice, host);
  checkAttributesKept(loader, input, host);

  const file = { typeChecked, compiledAs, ...input };
  const expansion = await run(expandFile(file, options, host));
  const compiler = getRootCompiler(loader);
  const state = compiler && getState(compiler);
  if (expansion) state?.optionsByFile.set(input.file, options);
  if (expansion && compiler?.watchMode && indexOfLoader(later, "@tailwindcss/webpack") >= 0)
    refreshTailwind(state!.tailwind, loader.resource, input, expansion.code, host.warn);
  if (options.types) await writeTypes(loader, options);
  const needsMap = loader.sourceMap || input.map;
  return expansion && { code: expansion.code, map: needsMap ? expansion.map(input.map) : undefined };
}

/** Makes the stylesheet's compiler expand the globs in its partials. Where that cannot be, it gives advice. */
async function reachPartials(loader: Loader, language: Language, context: ExpandContext): Promise<string | void> {
  const later = getLaterLoaders(loader);
  if (language === "css") return explainCssImports(loader);
  if (context.options.partials === false || !hasPartials(language)) return;
  const name = language === "less" ? "less-loader" : "sass-loader";
  const index = indexOfLoader(later, name);
  const reach = language === "less" ? reachLessPartials : reachSassPartials;
  if (index >= 0) return reach(loader, index, context);
  if (later.some(discardsFile)) return;
  return isTurbopack(loader)
    ? "Turbopack's own loader is out of reach: use withGlobImports() from glob-import-loader/next."
    : `Put ${name} in the same chain of loaders, to run after this one, or set partials: false.`;
}
