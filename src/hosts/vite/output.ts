/* What `vite build` writes and empties. A build that would write or delete a match fails first. */

import { relative, resolve } from "node:path";
import type { Plugin, ResolvedConfig } from "vite" with { "resolution-mode": "import" };
import { globError } from "../../model/errors";
import { findRealPlace, isWithin } from "../../model/files/paths";
import type { ClosedFolder } from "../../model/glob";
import type { OutputCheck } from "../../model/output";
import { findSources } from "../../pipeline/match";
import { createDisk } from "../../shared/disk";
import { createLocator, findRefusals, listClosedFolders, type Writes, type WrittenFile } from "../../shared/output";
import { listBundle } from "../rollup/writes";

type BuildConfig = Pick<ResolvedConfig, "root" | "publicDir" | "build">;
type Context = { environment?: { name: string; config: BuildConfig } };

export interface OutputGuard {
  /** For `buildEnd`, unless Vite watches: a watcher that fails there has nothing to watch, so `renderStart` does this. */
  checkPreparation(context: Context): void;
  hooks: Pick<Plugin, "renderStart" | "renderError" | "generateBundle">;
}

export function readViteClosedFolders(config: ResolvedConfig): ClosedFolder[] {
  return listClosedFolders(listAllOutDirs(config), [config.cacheDir]);
}

export function guardViteOutput(getConfig: () => ResolvedConfig, listChecks: () => OutputCheck[]): OutputGuard {
  /** What each environment's last build writes. One environment's output may lie below the bases of another. */
  const filesByEnvironment = new Map<string | undefined, WrittenFile[]>();
  /** The files of the outputs that have been generated, while more are to come. */
  let generated: WrittenFile[][] = [];
  const getBuildConfig = ({ environment }: Context): BuildConfig => environment?.config ?? getConfig();

  function findError(context: Context, files: WrittenFile[], cleaned?: Writes["cleaned"]): Error | undefined {
    const checks = listChecks();
    if (checks.length === 0) return undefined;
    const name = context.environment?.name;
    const ofOthers = [...filesByEnvironment].flatMap(([other, theirs]) => (other === name ? [] : theirs));
    const folders = toRealPlaces(listAllOutDirs(getConfig()));
    const refusals = findRefusals({ checks, writes: { folders, files: [...files, ...ofOthers], cleaned } });
    return refusals.length > 0 ? globError(refusals.map(({ message }) => message).join("\n")) : undefined;
  }

  /** Vite empties its output folders, and copies the public folder there, before any name of the bundle is known. */
  function checkPreparation(context: Context): void {
    const config = getBuildConfig(context);
    if (getConfig().command !== "build" || listChecks().length === 0) return;
    const folders = toRealPlaces(listOutDirs(config));
    const cleaned = isEmptied(config) ? { folders, setting: "emptyOutDir" } : undefined;
    const error = findError(context, listPublicCopies(config, folders), cleaned);
    if (error) throw error;
  }

  const hooks: OutputGuard["hooks"] = {
    renderStart: {
      order: "pre",
      sequential: true,
      handler() {
        if (getConfig().build.watch) checkPreparation(this);
      },
    },
    renderError() {
      generated = [];
    },
    generateBundle: {
      order: "post",
      handler(options, bundle) {
        const hasOneEnvironment = Object.keys(getConfig().environments ?? {}).length <= 1;
        if (hasOneEnvironment && listChecks().length === 0) return;
        const config = getBuildConfig(this);
        generated.push(listBundle(options, bundle, config.root));
        const files = generated.flat();
        const isLast = generated.length >= countOutputs(config);
        if (isLast) generated = [];
        filesByEnvironment.set(this.environment?.name, files);
        const error = findError(this, files);
        if (error && isLast) throw error;
        // The error waits for the last output, so that its advice covers them all. Until then, nothing is written.
        if (error) for (const name of Object.keys(bundle)) delete bundle[name];
      },
    },
  };
  return { checkPreparation, hooks };
}

function listOutDirs({ root, build }: BuildConfig): string[] {
  const outputs = [build.rollupOptions.output ?? {}].flat();
  return outputs.map(({ dir }) => resolve(root, dir ?? build.outDir));
}

/** Vite 5 has no environments. */
function listAllOutDirs(config: ResolvedConfig): string[] {
  const builds = [config, ...Object.values(config.environments ?? {})].map(({ build }) => build);
  return [...new Set(builds.flatMap((build) => listOutDirs({ ...config, build })))];
}

function toRealPlaces(folders: string[]): string[] {
  const disk = createDisk();
  return folders.map((folder) => findRealPlace(folder, disk));
}

function isEmptied(config: BuildConfig): boolean {
  const isBelowRoot = (folder: string): boolean => isWithin(config.root, folder) && !isWithin(folder, config.root);
  return config.build.emptyOutDir ?? listOutDirs(config).every(isBelowRoot);
}

/** A library has two formats, unless it names others. */
function countOutputs({ build: { lib, rollupOptions } }: BuildConfig): number {
  if (Array.isArray(rollupOptions.output)) return rollupOptions.output.length;
  return lib ? (lib.formats?.length ?? 2) : 1;
}

function listPublicCopies({ publicDir, build }: BuildConfig, folders: string[]): WrittenFile[] {
  if (!publicDir || !build.copyPublicDir) return [];
  const disk = createDisk();
  const from = findRealPlace(publicDir, disk);
  const names = findSources(from, ["**/*"], disk).map((file) => relative(from, file));
  const targets = folders.filter((folder) => folder !== from);
  return targets.map(createLocator).flatMap((locate) => names.map((name) => ({ path: locate(name), hashes: [] })));
}
