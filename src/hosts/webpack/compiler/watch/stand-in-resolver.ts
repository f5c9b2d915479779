/*
 * Between two builds, Rspack's resolver still answers from the files of the last. So enhanced-resolve answers in its
 * place. Those answers are guesses, which the next build puts to Rspack's resolver before it makes use of them.
 */

import type { SearchHost } from "../../../../model/host";
import { memo } from "../../../../model/memo";
import type { MaybePromise } from "../../../../model/task";
import { createResolve, type Resolve } from "../../../../shared/resolve/enhanced";
import { mergeSettings } from "../../../../shared/resolve/settings";
import { getLookupKey, type GetResolve, type ResolveConfig } from "../../resolver";

export type ResolveWith = (config: ResolveConfig, depend: SearchHost["depend"]) => GetResolve;

export interface StandInResolver {
  resolveWith: ResolveWith;
  /** Whether the real resolver agrees with the latest guesses. Call it during a build. */
  confirm(): MaybePromise<boolean>;
  /** Drops what it has read of a tsconfig. */
  reset(): void;
}

/** `onWrongGuess` is called before `confirm()` answers. */
export function createStandInResolver(real: ResolveWith, onWrongGuess: () => void): StandInResolver {
  const resolvers = new Map<string, Resolve>();
  const tests = new Map<string, () => Promise<boolean>>();
  let verdict: MaybePromise<boolean> = true;

  async function runTests(all: (() => Promise<boolean>)[]): Promise<boolean> {
    const isRight = (await Promise.all(all.map((test) => test()))).every(Boolean);
    if (!isRight) onWrongGuess();
    return isRight;
  }

  return {
    resolveWith: (config, depend) => (settings) => (context, request, done) => {
      const key = getLookupKey(config, settings);
      const resolve = memo(resolvers, key, () => {
        const merged = mergeSettings(settings.dependencyType, config.configured, config.ofRule, settings);
        // Rspack runs no resolver plugins.
        return createResolve({ ...merged, plugins: [] }, config.fs);
      });
      void Promise.resolve(resolve(context, request, depend)).then((guess) => {
        const askReal = real(config, () => undefined)(settings);
        tests.set(
          `${key}\0${context}\0${request}`,
          () => new Promise((settle) => askReal(context, request, (_error, file) => settle(file === guess))),
        );
        done(null, guess);
      });
    },
    confirm() {
      if (tests.size > 0) verdict = runTests([...tests.values()]);
      tests.clear();
      return verdict;
    },
    reset: () => resolvers.clear(),
  };
}
