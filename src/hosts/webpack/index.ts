import type { LoaderContext } from "webpack";
import type { SourceMap } from "../../pipeline/emit/edits";
import { expandSource, type Input } from "../../pipeline/expand";
import { isSass } from "../../model/language";
import type { Options } from "../../model/options";
import { run } from "../../model/task";
import { isTypeChecked } from "./chain";
import { createLoaderHost } from "./host";

/** Runs the pipeline for the loader. It gives nothing for a file without globs. */
export async function runLoader(
  loader: LoaderContext<object>,
  input: Input,
  options: Options,
): Promise<{ code: string; map?: SourceMap } | undefined> {
  const later = loader.loaders.slice(0, loader.loaderIndex);
  const host = createLoaderHost(loader, options, later);
  if (isSass(input.language) && options.partials !== false) {
    const { reachPartials } = require("./sass-loader") as typeof import("./sass-loader");
    reachPartials(loader, later, options, host);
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
