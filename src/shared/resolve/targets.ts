import nodeFs from "node:fs";
import { basename, dirname, normalize } from "node:path";
import type { Reader } from "../../model/host";
import { run, wait, type MaybePromise, type Task } from "../../model/task";
import type { FileSystem } from "../disk";
import { createResolve } from "./enhanced";
import type { ResolveSettings } from "./settings";

export interface Targets {
  folders: string[];
  dependencies: Parameters<Reader["depend"]>[];
}

const PROBE = "__glob_import_loader_probe_";

/**
 * A resolver stops at the first target that exists. To learn of all of them, whichever alias, `modules` entry or
 * plugin supplies them, this asks for a file that no folder holds and notes where the resolver looks.
 */
export function createTargetFinder(
  settings: ResolveSettings,
  fs: FileSystem = nodeFs,
): (context: string, base: string) => MaybePromise<Targets> {
  const probes = new Map<string, Set<string>>();
  const statSync = (path: string): nodeFs.Stats => {
    probes.get(basename(path))?.add(normalize(dirname(path)));
    return fs.statSync(path);
  };
  const methods = ["readFileSync", "readlinkSync", "readdirSync", "realpathSync"] as const;
  const resolve = createResolve(
    { ...settings, extensions: [], enforceExtension: false, preferRelative: false, fullySpecified: false },
    { ...Object.fromEntries(methods.map((name) => [name, fs[name]?.bind(fs)])), statSync },
  );

  function* find(context: string, base: string): Task<Targets> {
    const probe = PROBE + probes.size;
    const folders = new Set<string>();
    const dependencies: Targets["dependencies"] = [];
    probes.set(probe, folders);
    yield* wait(resolve(context, base + probe, (...it) => it[1].includes(PROBE) || dependencies.push(it)));
    return { folders: [...folders], dependencies };
  }
  return (context, base) => run(find(context, base));
}
