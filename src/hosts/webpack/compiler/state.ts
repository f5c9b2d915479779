/* All that this package keeps for a compiler. It is made here, and released when the compiler closes. */

import type { Compiler } from "webpack";
import { memoize, once } from "../../../model/memo";
import type { Options } from "../../../model/options";
import { createOutput, type Output } from "../../../shared/output";
import type { Expansions } from "../../../shared/tailwind";
import type { FreshTypes } from "../../../shared/declarations";
import { PLUGIN } from "../bundler";
import type { ProjectExpander } from "../module/chain/ts-loader/project";
import { trackOutput, type OutputTracker } from "./output";
import { readOutputConfig } from "./output/config";
import { hasSiblings, observeSiblings } from "./output/siblings";
import { readRulesOf, type FileConfig, type RuleReader } from "../rules";
import { watchBuild, type BuildWatcher } from "./watch";

export interface CompilerState extends BuildWatcher {
  compiler: Compiler;
  output: Output;
  tracker: OutputTracker;
  /** The option `types`, for one run or for as long as the compiler watches. */
  types?: FreshTypes & { isAnchored?: boolean };
  /** What the config's rules do to a file that has not come through the loader. */
  getFileConfig: RuleReader;
  /** The options that each script with a glob was built with. */
  optionsByFile: Map<string, Options>;
  tailwind: Expansions;
  /** What expands the files of each of ts-loader's instances. */
  typeChecks: WeakMap<object, ProjectExpander>;
}

const getKnownState = memoize(createState, new WeakMap());
const getReference = memoize((compiler: Compiler) => new WeakRef(compiler), new WeakMap());
// No compiler knows the others of its config, so each is noted here when it is met.
const open = new Set<WeakRef<Compiler>>();

export function getState(compiler: Compiler): CompilerState {
  const state = getKnownState(compiler);
  open.add(getReference(compiler));
  return state;
}

function createState(compiler: Compiler): CompilerState {
  const getRules = once(() => readRulesOf(compiler));
  const fileConfigs = new Map<string, FileConfig>();
  const config = readOutputConfig(compiler.options);
  const output = createOutput({ config }, () => getOtherStates(compiler).map((it) => it.output.own));
  const watcher = watchBuild(compiler, output);
  const state: CompilerState = {
    compiler,
    output,
    ...watcher,
    tracker: trackOutput(compiler, output, watcher, () => getOtherStates(compiler)),
    getFileConfig: memoize((file) => getRules()(file), fileConfigs),
    optionsByFile: new Map(),
    typeChecks: new WeakMap(),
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

/** The other compilers of this process that have been met, and are not closed. */
export function getOtherStates(compiler: Compiler): CompilerState[] {
  for (const reference of open) if (!reference.deref()) open.delete(reference);
  return [...open].flatMap((it) => (it.deref() === compiler ? [] : getKnownState(it.deref()!)));
}

/** From now on, each config of a multi-config build is met, also one that has no rule for this loader. */
export function meetSiblings({ compiler }: CompilerState): void {
  if (hasSiblings(compiler)) observeSiblings(compiler, getState);
}
