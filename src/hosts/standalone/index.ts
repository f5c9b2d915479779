/* The host for programs that bring no resolver, and `expand()`, which is that host alone. */

import { resolve } from "node:path";
import { globError } from "../../model/errors";
import type { SourceMap } from "../../model/job";
import { languageOf } from "../../model/language";
import { checkOptions, type Options } from "../../model/options";
import { run } from "../../model/task";
import { expandSource } from "../../pipeline/expand";
import { mayHoldGlob } from "../../pipeline/scan/quick";
import type { ResolveSettings } from "../resolve/settings";
import { createStandaloneHost, defaultResolveSettings } from "./host";

export interface ExpandOptions extends Options {
  /** The path of the source. It decides the language, and where patterns start. */
  file: string;
}

export interface ExpandResult {
  code: string;
  /** `null` if the source holds no glob. */
  map: SourceMap | null;
  /** The result may change when one of `files` changes, anything below `folders` does, or one of `missing` appears. */
  dependencies: { files: string[]; folders: string[]; missing: string[] };
  warnings: string[];
}

export async function expand(source: string, settings: ExpandOptions): Promise<ExpandResult> {
  if (typeof source !== "string" || typeof settings?.file !== "string") {
    throw globError('expand() needs the source as a string and its path, as in expand(source, { file: "src/a.js" }).');
  }
  const { file, ...rest } = settings;
  const options = checkOptions(rest);
  const found = { files: new Set<string>(), folders: new Set<string>(), missing: new Set<string>() };
  const warnings: string[] = [];
  const host = createStandaloneHost({
    configuration: [defaultResolveSettings(), options.resolve as ResolveSettings],
    depend: (kind, path) => found[kind].add(path),
    warn: (message) => warnings.push(message),
  });

  const language = languageOf(file);
  const expansion =
    language && mayHoldGlob(source, language, options.directories)
      ? await run(
          expandSource({ source, file: resolve(file), language, strictEsm: /\.m[jt]s$/.test(file) }, options, host),
        )
      : undefined;
  return {
    code: expansion?.code ?? source,
    map: expansion?.map() ?? null,
    dependencies: { files: [...found.files], folders: [...found.folders], missing: [...found.missing] },
    warnings,
  };
}
