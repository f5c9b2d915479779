/* The loader, for webpack, Rspack and Turbopack. */

import type { LoaderContext } from "webpack";
import type { Input, SourceMap } from "../../model/job";
import { isSass } from "../../model/language";
import type { Options } from "../../model/options";
import { run } from "../../model/task";
import { expandSource } from "../../pipeline/expand";
import { isTypeChecked } from "./chain";
import { createLoaderHost } from "./host";
import { sassLoader } from "./parts";

/** Runs the pipeline for the loader. It gives nothing for a file without globs. */
export async function runLoader(
  loader: LoaderContext<object>,
  input: Input,
  options: Options,
): Promise<{ code: string; map?: SourceMap } | undefined> {
  const later = loader.loaders.slice(0, loader.loaderIndex);
  const host = createLoaderHost(loader, options, later);
  if (isSass(input.language) && options.partials !== false) {
    sassLoader().reachPartials(loader, later, options, host);
  }

  const type = loader._module?.type;
  const target = {
    strictEsm: type ? type === "javascript/esm" : /\.m[jt]s$/.test(input.file),
    typeChecked: isTypeChecked(input.language, later),
  };
  const expansion = await run(expandSource({ ...input, ...target }, options, host));
  return (
    expansion && { code: expansion.code, map: loader.sourceMap || input.map ? expansion.map(input.map) : undefined }
  );
}
