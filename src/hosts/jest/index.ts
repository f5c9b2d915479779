/* The Jest transformer: it expands, then hands on to another. */

import { createHash } from "node:crypto";
import { Problem } from "../../model/errors";
import { isScript, languageOf } from "../../model/language";
import { checkOptions, type Options } from "../../model/options";
import { run, runAtOnce, wait, type MaybePromise, type Task } from "../../model/task";
import { expandFile, type Expansion } from "../../pipeline/expand";
import { createStandaloneHost } from "../standalone/host";
import type { Step, Transformed, Transformer, TransformOptions } from "./api";
import { loadTransformer, noteExpansion, withExpandedFiles, withMapThrough } from "./next-transformer";
import { jestResolveSettings } from "./resolve";

interface JestOptions extends Options {
  /** The transformer that gets the expanded code: its name, or its name and options. The default is `babel-jest`. */
  transformer?: string | [name: string, options: object];
}

function createTransformer({ transformer = "babel-jest", ...rest }: JestOptions = {}): Transformer {
  const warn = (message: string): void => console.warn(`Warning: ${message}`);
  const options = checkOptions(rest, warn);
  const [name, transformerConfig = {}] = [transformer].flat() as [string, object?];
  let next: Transformer | undefined;
  const nextFor = ({ config }: TransformOptions): Transformer =>
    (next ??= loadTransformer(name, transformerConfig, config.rootDir));
  const handOn = (given: TransformOptions): TransformOptions => ({ ...withExpandedFiles(given), transformerConfig });
  // Jest asks for a file's key, and then for its code.
  const keyed = new Map<string, { source: string; expansion?: Expansion }>();

  function* expand(
    source: string,
    file: string,
    { config, supportsStaticESM }: TransformOptions,
  ): Task<Expansion | undefined> {
    const language = languageOf(file);
    if (!language || !isScript(language)) return undefined;
    const host = createStandaloneHost({
      options,
      configuration: jestResolveSettings(config),
      depend: () => undefined,
      warn,
    });
    const typeChecked = language !== "js" && name.includes("ts-jest");
    const input = { source, file, strictEsm: supportsStaticESM, outsideWebpack: true, typeChecked };
    const expansion = yield* expandFile(input, options, host);
    noteExpansion(file, expansion);
    return expansion;
  }

  /** The key is of the expanded code, so it changes with the list of files. */
  function* cacheKey(source: string, file: string, given: TransformOptions, isAsync: boolean): Task<string> {
    const expansion = yield* expand(source, file, given);
    if (expansion) keyed.set(file, { source, expansion });
    else keyed.delete(file);
    const code = expansion?.code ?? source;
    const { getCacheKey, getCacheKeyAsync } = nextFor(given);
    const step: Step<MaybePromise<string>> | undefined = (isAsync && getCacheKeyAsync) || getCacheKey;
    const inner = yield* wait(step?.call(next, code, file, handOn(given)));
    // A transformer with no key of its own gets what Jest would give it.
    const parts = [source, code, inner ?? JSON.stringify([file, { ...given, cacheFS: undefined }])];
    return createHash("sha256").update(parts.join("\0")).digest("hex").slice(0, 32);
  }

  function* transform(source: string, file: string, given: TransformOptions, isAsync: boolean): Task<Transformed> {
    const known = keyed.get(file);
    keyed.delete(file);
    const expansion = known?.source === source ? known.expansion : yield* expand(source, file, given);
    const { process, processAsync } = nextFor(given);
    const step: Step<MaybePromise<Transformed>> = (isAsync && processAsync) || process || processAsync!;
    const result = yield* wait(step.call(next, expansion?.code ?? source, file, handOn(given)));
    return expansion ? withMapThrough(result, expansion) : result;
  }

  const refusal = (): Error =>
    new Problem(
      'Jest cannot wait for an async "banner", resolver plugin or transformer. Give it one that is synchronous.',
    );
  return {
    get canInstrument() {
      return next?.canInstrument;
    },
    getCacheKey: (...args) => runAtOnce(cacheKey(...args, false), refusal),
    getCacheKeyAsync: async (...args) => run(cacheKey(...args, true)),
    process: (...args) => runAtOnce(transform(...args, false), refusal),
    processAsync: async (...args) => run(transform(...args, true)),
  };
}

const factory = { createTransformer };

// eslint-disable-next-line @typescript-eslint/no-namespace -- the only way to export types beside `export =`
declare namespace factory {
  export type Options = JestOptions;
}

export = factory;
