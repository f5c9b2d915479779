/* A loader that a worker has the main thread run, to reach the compiler. Its module's text is the answer. */

import type { LoaderContext } from "webpack";
import type { Options } from "../../../model/options";
import type { BuildOutput, OutputCheck } from "../../../model/output";
import type { ResolveSettings } from "../../../shared/resolve/settings";
import { getRootCompiler } from "../bundler";
import { addOutputCheck, getOutputs, noteModule } from "../output";
import { writeTypes } from "../types";

/**
 * With `check`, the main thread keeps it for the end of the build. Without, it drops the earlier checks of `resource`.
 */
export interface Question {
  resource: string;
  check?: OutputCheck;
  /** The loader's options, if they ask for `types`. */
  options?: Options;
}

export interface Answer {
  outputs: BuildOutput[];
  resolve: ResolveSettings;
  isWatching: boolean;
}

export async function configLoader(this: LoaderContext<object>): Promise<string> {
  this.cacheable(false);
  const compiler = getRootCompiler(this)!;
  const { resource, check, options } = JSON.parse(
    Buffer.from(this.resourceQuery.slice(1), "base64url").toString(),
  ) as Question;
  if (check) addOutputCheck(compiler, resource, check);
  else noteModule(compiler, resource);
  if (options) await writeTypes(this, options, new Map());
  // The rest of `resolve` holds plugins and regular expressions, which cannot be sent.
  const { alias, fallback, modules, extensions, extensionAlias, roots, tsconfig } = compiler.options.resolve;
  const answer: Answer = {
    outputs: getOutputs(compiler),
    resolve: { alias, fallback, modules, extensions, extensionAlias, roots, tsconfig },
    isWatching: compiler.watchMode,
  };
  return `//${Buffer.from(JSON.stringify(answer)).toString("base64")}`;
}
