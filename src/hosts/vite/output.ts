/* What `vite build` writes and empties. A build that would write or delete a match fails first. */

import { relative, resolve } from "node:path";
import type { Plugin, ResolvedConfig } from "vite" with { "resolution-mode": "import" };
import { findRealPlace, isWithin } from "../../model/files/paths";
import type { ClosedFolder } from "../../model/glob";
import type { OutputCheck } from "../../model/output";
import { findSources } from "../../pipeline/match";
import { createDisk } from "../../shared/disk";
import { createLocator, listClosedFolders, type WrittenFile } from "../../shared/output";
import { guardOutput, toRealPlaces } from "../rollup/guard";

type BuildConfig = Pick<ResolvedConfig, "command" | "root" | "publicDir" | "build">;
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
  const guard = guardOutput(listChecks, () => listAllOutDirs(getConfig()));
  const getBuildConfig = ({ environment }: Context): BuildConfig => environment?.config ?? getConfig();

  /** Vite empties its output folders, and copies the public folder there, before any name of the bundle is known. */
  function checkPreparation(context: Context): void {
    const config = getBuildConfig(context);
    if (config.command !== "build" || listChecks().length === 0) return;
    const folders = toRealPlaces(listOutDirs(config));
    const cleaned = isEmptied(config) ? { folders, setting: "emptyOutDir" } : undefined;
    guard.checkWrites(context.environment?.name, listPublicCopies(config, folders), cleaned);
  }

  const hooks: OutputGuard["hooks"] = {
    renderStart: {
      order: "pre",
      sequential: true,
      handler() {
        if (getBuildConfig(this).build.watch) checkPreparation(this);
      },
    },
    renderError: guard.reset,
    generateBundle: {
      order: "post",
      handler(options, bundle) {
        const hasOneEnvironment = Object.keys(getConfig().environments ?? {}).length <= 1;
        if (hasOneEnvironment && listChecks().length === 0) return;
        const config = getBuildConfig(this);
        const writer = { name: this.environment?.name, outputCount: countOutputs(config), root: config.root };
        guard.checkBundle(writer, options, bundle);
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
