/* All that this package keeps for a compiler. It is made here, and released when the compiler closes. */

import type { Compilation, Compiler } from "webpack";
import type { Disk } from "../../../model/host";
import { memo, once } from "../../../model/memo";
import type { Options } from "../../../model/options";
import { createDisk } from "../../../shared/disk";
import { createOutput, type Output } from "../../../shared/output";
import type { Expansions } from "../../../shared/tailwind";
import type { FreshTypes } from "../../../shared/declarations";
import { PLUGIN } from "../bundler";
import type { ProjectExpander } from "../module/chain/ts-loader/project";
import { getUncachedFileSystem } from "../file-system";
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
  compilations: WeakMap<Compilation, CompilationState>;
}

/** What a compilation shares with its children. */
export interface CompilationState {
  disk: Disk;
  /** The warnings about options that it has given. */
  warnings: Set<string>;
}

const states = new WeakMap<Compiler, CompilerState & { reference: WeakRef<CompilerState> }>();
// No compiler knows the others of its config, so each is noted here when it is met.
const open = new Set<WeakRef<CompilerState>>();

export function getState(compiler: Compiler): CompilerState {
  const state = memo(states, compiler, () => {
    const created = createState(compiler);
    return Object.assign(created, { reference: new WeakRef(created) });
  });
  open.add(state.reference);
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
    tracker: trackOutput(compiler, output, watcher, () => getOtherStates(compiler).map((it) => it.tracker)),
    getFileConfig: (file) => memo(fileConfigs, file, () => getRules()(file)),
    optionsByFile: new Map(),
    typeChecks: new WeakMap(),
    tailwind: new Map(),
    compilations: new WeakMap(),
  };
  function stopWatching(): void {
    state.searches.close();
    state.types?.close();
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
    open.delete(states.get(compiler)!.reference);
  });
  return state;
}

/** The other compilers of this process that have been met, and are not closed. */
export function getOtherStates(compiler: Compiler): CompilerState[] {
  const own = states.get(compiler)?.reference;
  const others: CompilerState[] = [];
  for (const reference of open) {
    if (reference === own) continue;
    const state = reference.deref();
    if (state) others.push(state);
    else open.delete(reference);
  }
  return others;
}

/** From now on, each config of a multi-config build is met, also one that has no rule for this loader. */
export function meetSiblings({ compiler }: CompilerState): void {
  if (hasSiblings(compiler)) observeSiblings(compiler, getState);
}

export function getCompilationState({ compiler, compilations }: CompilerState, root: Compilation): CompilationState {
  return memo(compilations, root, () => ({
    disk: createDisk(getUncachedFileSystem(compiler.inputFileSystem)),
    warnings: new Set(),
  }));
}
