/* The parts of ts-loader's insides that we use. With a version that lacks them, TypeScript reports an unknown module. */

import { createRequire } from "node:module";
import { dirname } from "node:path";
import { createBoundedStore, memoize } from "../../../../../model/memo";

export interface ProjectFile {
  fileName: string;
  text?: string;
}

/** ts-loader's state for one tsconfig. */
export interface Instance {
  files: Map<string, ProjectFile>;
  otherFiles: Map<string, ProjectFile>;
  configFilePath?: string;
  loaderOptions: { transpileOnly?: boolean; projectReferences?: boolean };
}

export type UpdateFile = (instance: Instance, key: string, path: string, text: () => string) => void;

type OnInstance = (instance: Instance, updateFile: UpdateFile) => void;

interface Internals {
  getTypeScriptInstance(options: object, loader: object): { instance?: Instance };
  updateFileWithText: UpdateFile;
}

/** The loader contexts on their way to ts-loader. */
const awaiting = new WeakMap<object, OnInstance>();
const ensureObserved = memoize(observeInstances, createBoundedStore());

/** Calls `onInstance` when ts-loader takes up the module of `loaderContext`, before it emits. */
export function awaitInstance(loaderContext: object, tsLoaderPath: string, onInstance: OnInstance): void {
  ensureObserved(tsLoaderPath);
  awaiting.set(loaderContext, onInstance);
}

function observeInstances(tsLoader: string): void {
  const load = createRequire(tsLoader);
  const folder = dirname(tsLoader).endsWith("dist") ? "." : "./dist";
  try {
    const instances = load(`${folder}/instances`) as Internals;
    const { updateFileWithText } = load(`${folder}/servicesHost`) as Internals;
    const { getTypeScriptInstance } = instances;
    if (!getTypeScriptInstance || !updateFileWithText) return;
    instances.getTypeScriptInstance = (options, loader) => {
      const result = getTypeScriptInstance(options, loader);
      if (result.instance) awaiting.get(loader)?.(result.instance, updateFileWithText);
      return result;
    };
  } catch {
    // Another layout of the package.
  }
}
