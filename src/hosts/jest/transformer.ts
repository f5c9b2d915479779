/* The Jest transformer. It expands a file's globs, then gives the code to an inner transformer, such as babel-jest. */

import { isAsyncFunction } from "node:util/types";
import { attempt, Problem, warnInConsole as warn } from "../../model/errors";
import { getLanguage, isScript } from "../../model/language";
import { memo } from "../../model/memo";
import { checkOptions, type Options } from "../../model/options";
import { run, runAtOnce, wait, type MaybePromise, type Task } from "../../model/task";
import { expandFile, type Expansion } from "../../pipeline/expand";
import { createDisk } from "../../shared/disk";
import { hash } from "../../shared/hash";
import type { Transformed, Transformer, TransformOptions, TransformStep } from "./api";
import { createJestHost, readsTsconfigPaths } from "./host";
import { loadTransformer, requireTransformer, withExpandedFiles } from "./inner-transformer";
import { describeTsJest } from "./resolve";
import { composeWithExpansionMap } from "./source-map";

export interface JestOptions extends Options {
  /** The transformer that gets the expanded code: its name, or its name and options. The default is `babel-jest`. */
  transformer?: string | [name: string, options: object];
}

export function createTransformer({
  transformer = "babel-jest",
  ...rest
}: JestOptions = {}): MaybePromise<Transformer> {
  const [name, transformerConfig = {}] = [transformer].flat() as [string, object?];
  const options = checkOptions(rest, warn);
  // An async `createTransformer` can be awaited only here, where Jest has not yet told us its `rootDir`. So the inner
  // transformer is looked for from the working folder. babel-jest and ts-jest are synchronous, and slow to load.
  const early = /^babel-jest$|ts-jest/.test(name) ? undefined : requireTransformer(name, process.cwd());
  if (!isAsyncFunction(early?.createTransformer)) return chainTo(name, transformerConfig, options);
  return Promise.resolve(early!.createTransformer!(transformerConfig)).then((next) =>
    chainTo(name, transformerConfig, options, next),
  );
}

function chainTo(name: string, transformerConfig: object, options: Options, next?: Transformer): Transformer {
  const isTsJest = name.includes("ts-jest");
  let loading: MaybePromise<Transformer> | undefined;
  function* getNext({ config }: TransformOptions): Task<Transformer> {
    if (next) return next;
    loading ??= loadTransformer(name, transformerConfig, config.rootDir);
    next = yield* wait(loading);
    return next;
  }
  // Jest asks for a file's cache key and then for its code, so the expansion is kept between the two calls.
  const keyed = new Map<string, { source: string; expansion?: Expansion }>();
  // ts-jest keeps the first `cacheFS` that it is given, for all test files.
  const expandedTexts = new Map<string, string | undefined>();

  function getInnerOptions(given: TransformOptions): TransformOptions {
    const expandedTextOf = (file: string): string | undefined =>
      memo(expandedTexts, file, () => expandFromDisk(file, given));
    return { ...(isTsJest ? withExpandedFiles(given, expandedTextOf) : given), transformerConfig };
  }

  function expandFromDisk(file: string, given: TransformOptions): string | undefined {
    const source = /\.d\.\w+$|[\\/]node_modules[\\/]/.test(file) ? undefined : createDisk().read(file);
    const task = source ? expand(source, file, given, () => undefined) : undefined;
    // An error is reported when Jest transforms that file itself.
    return task && attempt(() => runAtOnce(task, createAsyncError)?.code);
  }

  function* expand(source: string, file: string, given: TransformOptions, report = warn): Task<Expansion | undefined> {
    const { config, supportsStaticESM } = given;
    const language = getLanguage(file);
    if (!language || !isScript(language)) return undefined;
    const typeChecked = language !== "js" && isTsJest;
    const host = createJestHost(file, config, {
      options,
      readsPaths: readsTsconfigPaths(name),
      hasRequire: !supportsStaticESM,
      warn: report,
      ...(typeChecked && { nextTool: () => describeTsJest(config, transformerConfig) }),
    });
    const expansion = yield* expandFile({ source, file, typeChecked }, options, host);
    if (isTsJest) expandedTexts.set(file, expansion?.code);
    return expansion;
  }

  /** The cache key covers the expanded code, so a new match makes Jest transform the importer again. */
  function* computeCacheKey(source: string, file: string, given: TransformOptions, isAsync: boolean): Task<string> {
    const expansion = yield* expand(source, file, given);
    if (expansion) keyed.set(file, { source, expansion });
    else keyed.delete(file);
    const code = expansion?.code ?? source;
    const { getCacheKey, getCacheKeyAsync } = yield* getNext(given);
    const step: TransformStep<MaybePromise<string>> | undefined = (isAsync && getCacheKeyAsync) || getCacheKey;
    const inner = yield* wait(step?.call(next, code, file, getInnerOptions(given)));
    // A transformer with no key of its own gets what Jest would give it.
    const parts = [source, code, inner ?? JSON.stringify([file, { ...given, cacheFS: undefined }])];
    return hash(parts.join("\0")).slice(0, 32);
  }

  function* transform(source: string, file: string, given: TransformOptions, isAsync: boolean): Task<Transformed> {
    const known = keyed.get(file);
    keyed.delete(file);
    const expansion = known?.source === source ? known.expansion : yield* expand(source, file, given);
    const { process, processAsync } = yield* getNext(given);
    const step: TransformStep<MaybePromise<Transformed | string>> =
      (isAsync && processAsync) || process || processAsync!;
    const returned = yield* wait(step.call(next, expansion?.code ?? source, file, getInnerOptions(given)));
    const result = typeof returned === "string" ? { code: returned } : returned;
    return expansion ? composeWithExpansionMap(result, expansion, source) : result;
  }

  return {
    get canInstrument() {
      return next?.canInstrument;
    },
    getCacheKey: (...args) => runAtOnce(computeCacheKey(...args, false), createAsyncError),
    getCacheKeyAsync: async (...args) => run(computeCacheKey(...args, true)),
    process: (...args) => runAtOnce(transform(...args, false), createAsyncError),
    processAsync: async (...args) => run(transform(...args, true)),
  };
}

function createAsyncError(): Error {
  return new Problem(
    'Jest cannot wait for an async "banner", resolver plugin or transformer. Give it one that is synchronous.',
  );
}
