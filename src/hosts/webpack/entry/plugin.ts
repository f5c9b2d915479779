import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Compilation, Compiler } from "webpack";
import { globError } from "../../../model/errors";
import type { Reader } from "../../../model/host";
import type { GlobEntryOptions } from "../../../model/options/entry";
import { run, type Task } from "../../../model/task";
import type { SearchHostFactory } from "../../../shared/searches";
import { addToCompilation } from "../bundler";
import { getState, meetSiblings } from "../compiler/state";
import { applyEntryHook, enableTypesOf } from "./as-by-hand";
import { withoutOrphans } from "./descriptors";
import { createEntryHost, expandEntries, type EntrySetup, type ExpandedEntries } from "./expand";
import { explainInlineGlobs } from "./inline-globs";
import { isGlobbed, mayHoldGlob, type Entries } from "./match";
import { previewEntries, showEntries } from "./preview";

const name = "GlobEntryPlugin";
const OWNER = { key: "entry" };
const applied = new WeakMap<Compiler, GlobEntryOptions>();

export function applyEntryPlugin(compiler: Compiler, options: GlobEntryOptions): void {
  if (applied.has(compiler)) return checkSecondInstance(applied.get(compiler)!, options);
  applied.set(compiler, options);
  const { hooks, options: config } = compiler;
  const given = typeof config.entry === "function" ? {} : { ...config.entry };
  // Other plugins read `entry` as they are applied, as html-webpack-plugin does, so they are shown the first matches.
  const shown = showEntries(compiler, options);
  if (shown) enableTypesOf(given, compiler);
  let compilation: Compilation;
  let result: ExpandedEntries | undefined;

  async function getEntries(current: Entries): Promise<Entries> {
    const written = shown?.toWritten(current) ?? current;
    const { searches, output } = getState(compiler);
    searches.begin(OWNER);
    output.entryChecks = [];
    if (!mayHoldGlob(written)) return written;
    result = await run(expandInBuild(written, options, compilation));
    output.entryChecks = result.keys.flatMap(({ requests }) => requests.filter(isGlobbed).map(({ check }) => check));
    const { errors } = result;
    return withoutOrphans(shown?.withLaterChanges(result, current) ?? result.entries, (error) => errors.push(error));
  }

  /** Has the bundler ask for the entries in each compilation. It gives nothing where `entry` holds no glob. */
  function takeOverEntry(context: string, entry: Compiler["options"]["entry"]): true | undefined {
    const mayHaveGlobs = typeof entry === "function" || shown || previewEntries(entry, compiler, options);
    if (!mayHaveGlobs) return undefined;
    if (!compiler.webpack?.EntryOptionPlugin)
      throw globError(`${name} needs webpack 5.20 or later, or Rspack. Upgrade webpack.`);
    hooks.thisCompilation.tap(name, (started) => {
      compilation = started;
      result = undefined;
    });
    // No other hook comes before the writing in every version of Rspack.
    // The first tap to answer ends it. These stages lie before and after that of the output guard, which is -1000.
    hooks.shouldEmit.tap({ name, stage: -2000 }, report);
    hooks.shouldEmit.tap({ name, stage: -500 }, checkForEntries);
    // Another config may start before this one.
    meetSiblings(compiler);
    compiler.webpack.EntryOptionPlugin.applyEntryOption(compiler, context, async () => {
      if (typeof entry === "function") return getEntries(await entry());
      return applyEntryHook(await getEntries(entry), context, compiler);
    });
    return true;
  }

  // This tap comes after those of the other plugins, and before the bundler's own, which it replaces.
  hooks.afterEnvironment.tap(name, () => hooks.entryOption.tap(name, takeOverEntry));

  function report(): undefined {
    if (!result) return;
    for (const warning of result.warnings) compilation.warnings.push(globError(warning));
    for (const error of [...result.errors, ...explainInlineGlobs(compilation)]) compilation.errors.push(error);
  }

  /** For a build that is left with no entry. As a tap of `shouldEmit`, it gives `false` to have nothing written. */
  function checkForEntries(): false | undefined {
    if (!result || compilation.entrypoints.size > 0) return undefined;
    // A watcher with nothing to watch would let the process end.
    if (compiler.watchMode) compilation.missingDependencies.add(join(compiler.context, "<entry>"));
    if (result.errors.length > 0) return false;
    if (compiler.watchMode || options.empty) return undefined;
    const keys = result.keys.map(({ key }) => JSON.stringify(key)).join(", ");
    compilation.errors.push(
      globError(
        `entry ${keys}: no file is left to build. Check the pattern, or set the plugin's option "empty" to allow that.`,
      ),
    );
    return false;
  }
}

/** Throws unless a second plugin in one config has no options, or the same as the first. */
function checkSecondInstance(first: GlobEntryOptions, second: GlobEntryOptions): void {
  if (Object.keys(second).length === 0 || isDeepStrictEqual(first, second)) return;
  throw globError(
    `The config has two of ${name}, with different options. One serves all of "entry": join their options. To treat one key ` +
      'apart, use a "!pattern" in its list, or the third argument of "name".',
  );
}

function* expandInBuild(written: Entries, options: GlobEntryOptions, compilation: Compilation): Task<ExpandedEntries> {
  const { compiler } = compilation;
  const { output, searches, getDiskOf } = getState(compiler);
  const { closedFolders } = output;
  const disk = getDiskOf(compilation);
  const setup: EntrySetup = {
    context: compiler.context,
    options,
    resolve: [compiler.options.resolve],
    closedFolders,
    disk,
  };
  // An old webpack gives us no way to start a rebuild, so its own watcher gets the bases.
  const dependAsBundler = compiler.watchMode && !compiler.watching ? addToCompilation(compilation) : undefined;
  const createHost: SearchHostFactory = (reader) => {
    const depend: Reader["depend"] = (kind, path, isUnread) => {
      dependAsBundler?.(kind, path);
      reader.depend(kind, path, isUnread);
    };
    return createEntryHost({ ...setup, disk: reader.disk, depend });
  };

  return yield* expandEntries(written, {
    ...setup,
    runSearch: (search) => searches.add(OWNER, search, createHost).runOn(disk),
  });
}
