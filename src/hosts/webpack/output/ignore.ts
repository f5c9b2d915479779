/* Keeps the watcher from taking what builds write below a base for a change that needs another build. */

import { statSync } from "node:fs";
import { extname, normalize } from "node:path";
import type { Compilation, Compiler } from "webpack";
import { isWithin } from "../../../model/files/paths";
import { watchpack } from "../../../model/libraries";
import { memo } from "../../../model/memo";
import { writesNear, type BuildOutput, type GlobScope } from "../../../model/output";
import { createOutputRule } from "../../../model/output/rule";
import { createTouchedTest } from "../../../shared/watch";
import { isRspack } from "../bundler";

type Predicate = (path: string) => boolean;

interface IgnoreState {
  isOutput: Predicate;
  /** The paths that look like output but that the build reads, and that so stay watched, as one string to compare. */
  exceptions?: string;
}

const userTests = new WeakMap<object, Predicate>();
const ignorings = new WeakMap<object, IgnoreState>();

export function keepOutputOutOfWatch(
  compiler: Compiler,
  compilation: Compilation,
  globs: GlobScope[],
  getOutputs: () => BuildOutput[],
): void {
  const { watching } = compiler;
  // `globs` has those near any output, and in a multi-config build all of them, since a sibling may be met only later.
  if (!watching || (globs.length === 0 && !ignorings.has(watching))) return;
  const isIgnoredByUser = getUserIgnoreTest(watching);
  const ignoring = memo(ignorings, watching, (): IgnoreState => ({ isOutput: () => false }));

  const { fileDependencies, contextDependencies, missingDependencies } = compilation;
  // A folder that something else watches, as require.context does, counts as a glob that names it.
  const bases = new Set(globs.flatMap(({ folders }) => folders));
  const contexts = [...contextDependencies]
    .filter((it) => !bases.has(it))
    .map((it) => ({ importer: "", folders: [it] }));
  const isSkipped = createSkipTest(globs, contexts, getOutputs);
  const outputs = getOutputs();
  const read = [...fileDependencies, ...contextDependencies, ...missingDependencies];
  const exceptions = outputs.some((it) => writesNear(it, [...bases])) ? read.filter(isSkipped).sort() : [];
  const isRead = createTouchedTest(exceptions);
  ignoring.isOutput = (path) => isSkipped(path) && !isRead(path);

  // Each new options object makes the watcher scan all folders again, and webpack keeps it for good.
  if (ignoring.exceptions === exceptions.join()) return;
  ignoring.exceptions = exceptions.join();
  const test: Predicate = (path) => isIgnoredByUser(normalize(path)) || ignoring.isOutput(normalize(path));
  // The watcher of webpack before 5.65 takes no function, but calls the `test` of a regular expression.
  const ignored = isRspack(compiler) ? test : Object.assign(/(?:)/g, { test });
  watching.watchOptions = { ...watching.watchOptions, ignored: ignored as RegExp };
}

/** Returns a test for the paths that lie below a glob's base, and that every glob whose base holds them would skip. */
function createSkipTest(globs: GlobScope[], contexts: GlobScope[], getOutputs: () => BuildOutput[]): Predicate {
  const distinct = new Map(globs.map((it) => [JSON.stringify([it.folders, it.namedFolders]), it]));
  let outputs: BuildOutput[] = [];
  let rules: { scope: GlobScope; judge: ReturnType<typeof createOutputRule> }[] = [];
  const holds = ({ folders }: GlobScope, path: string): boolean =>
    folders.some((it) => it !== path && isWithin(it, path));

  return (path) => {
    if (![...distinct.values()].some((it) => holds(it, path))) return false;
    const now = getOutputs();
    if (now.length !== outputs.length || now.some((it, at) => it.written !== outputs[at].written)) {
      outputs = now;
      rules = [...distinct.values(), ...contexts].map((scope) => ({ scope, judge: createOutputRule(now, scope) }));
    }
    return rules.every(({ scope, judge }) => {
      const verdict = holds(scope, path) ? judge(path) : { isDoubtful: false };
      // A folder such as `v1.2` only looks like a file of an unknown type, and may hold sources.
      return (
        verdict && !(verdict.isDoubtful && extname(path) && statSync(path, { throwIfNoEntry: false })?.isDirectory())
      );
    });
  };
}

/** The user's `watchOptions.ignored`, in any of its forms, as the watcher itself reads it. */
export function getUserIgnoreTest(watching: NonNullable<Compiler["watching"]>): Predicate {
  return memo(userTests, watching, () => {
    const ignored = watching.watchOptions.ignored as string | undefined;
    if (!ignored) return () => false;
    const watcher = new (watchpack())({ ignored }) as unknown as { watcherOptions: { ignored: Predicate } };
    return watcher.watcherOptions.ignored;
  });
}
