/* `expand()`: the pipeline as a function, with no bundler behind it. */

import { resolve } from "node:path";
import { globError } from "../../model/errors";
import { createDependencies } from "../../model/host";
import { checkOptions, type Options } from "../../model/options";
import type { SourceMap } from "../../model/source-file";
import { run } from "../../model/task";
import { expandFile } from "../../pipeline/expand";
import { createStandaloneHost } from "../../shared/create-host";
import { createDisk } from "../../shared/disk";
import { isFolderOnTheWay } from "../../shared/resolve/enhanced";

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
  const found = createDependencies();
  const warnings: string[] = [];
  const warn = (message: string): unknown => warnings.push(message);
  const options = checkOptions(rest, warn);
  const disk = createDisk();
  const host = createStandaloneHost({
    options,
    disk,
    depend(kind, path, isUnread) {
      if (!isFolderOnTheWay(path, isUnread, disk)) found[kind].add(path);
    },
    warn,
  });

  const expansion = await run(expandFile({ source, file: resolve(file) }, options, host));
  return {
    code: expansion?.code ?? source,
    map: expansion?.map() ?? null,
    dependencies: { files: [...found.files], folders: [...found.folders], missing: [...found.missing] },
    warnings,
  };
}
