/* All that this package keeps for a compiler. It is made here, and released when the compiler closes. */

import type { Compilation, Compiler } from "webpack";
import type { Disk } from "../../../model/host";
import { memoize, once } from "../../../model/memo";
import type { Options } from "../../../model/options";
import type { Expansions } from "../../../shared/tailwind";
import type { FreshTypes } from "../../../shared/declarations";
import { PLUGIN } from "../bundler";
import { guardOutput, type OutputGuard } from "./output";
import { hasSiblings, observeSiblings } from "./output/siblings";
import { readRulesOf, type FileConfig, type RuleReader } from "../rules";
import { watchBuild, type BuildWatcher } from "./watch";

export interface CompilerState extends BuildWatcher {
  compiler: Compiler;
  output: OutputGuard;
  /** The view of the disk that a compilation shares with its children. */
  getDiskOf(compilation: Compilation): Disk;
  /**
   * The option `types`, for one run or for as long as the compiler watches. It `isAnchored` once a script has been kept
   * out of the cache, so that the next build runs the loader.
   */
  types?: FreshTypes & { isAnchored?: boolean };
  /** What the config's rules do to a file that has not come through the loader. */
  getFileConfig: RuleReader;
  /** The options that each script with a glob was built with. */
  optionsByFile: Map<string, Options>;
  tailwind: Expansions;
}

const states = new WeakMap<Compiler, CompilerState>();
const getKnownState = memoize(createState, states);
const getReference = memoize((compiler: Compiler) => new WeakRef(compiler), new WeakMap());
// No compiler knows the others of its config, so each is noted here when it is met.
const open = new Set<WeakRef<Compiler>>();

export function getState(compiler: Compiler): CompilerState {
  const state = getKnownState(compiler);
  if (hasSiblings(compiler)) open.add(getReference(compiler));
  return state;
}

function createState(compiler: Compiler): CompilerState {
  const getRules = once(() => readRulesOf(compiler));
  const fileConfigs = new Map<string, FileConfig>();
  const watcher = watchBuild(compiler, (check) => output.writesBelow(check));
  const output: OutputGuard = guardOutput(compiler, watcher.searches, () =>
    getSiblings(compiler).map((it) => it.output),
  );
  if (hasSiblings(compiler)) meetSiblings(compiler);
  const state: CompilerState = {
    compiler,
    output,
    ...watcher,
    getDiskOf: memoize<Compilation, Disk>(watcher.searches.createDisk, new WeakMap()),
    getFileConfig: memoize((file) => getRules()(file), fileConfigs),
    optionsByFile: new Map(),
    tailwind: new Map(),
  };
  function stopWatching(): void {
    state.searches.close();
    state.types?.close?.();
    state.types = undefined;
  }
  compiler.hooks.watchClose.tap(PLUGIN, stopWatching);
  // Webpack has this hook from 5.17 on.
  compiler.hooks.shutdown?.tap(PLUGIN, () => {
    stopWatching();
    state.searches.retain(() => false);
    state.optionsByFile.clear();
    state.tailwind.clear();
    fileConfigs.clear();
    open.delete(getReference(compiler));
  });
  return state;
}

/** The other compilers of a multi-config build that have been met, and are not closed. */
export function getSiblings(compiler: Compiler): CompilerState[] {
  if (!hasSiblings(compiler)) return [];
  const compilers = [...open].flatMap((reference) => reference.deref() ?? []);
  return compilers.filter((other) => other !== compiler).map(getKnownState);
}

/** From now on, each config of a multi-config build is met, also one that has no rule for this loader. */
export function meetSiblings(compiler: Compiler): void {
  observeSiblings(compiler, {
    onBuilding: getState,
    onEnded(compilation) {
      if (!states.has(compilation.compiler)) getState(compilation.compiler).output.checkWritten(compilation);
    },
  });
}
