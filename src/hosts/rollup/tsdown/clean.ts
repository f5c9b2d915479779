/* tsdown cleans before it builds, when no glob has been met yet. So where a match is at risk, the build is tried first. */

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { isWithin } from "../../../model/files/paths";
import { fastGlob } from "../../../model/libraries";
import type { Glob } from "../../../model/glob";
import type { Options } from "../../../model/options";
import { findSources } from "../../../pipeline/match";
import { readScript } from "../../../shared/declarations/scripts";
import type { InputOptions } from "../api";
import { NAME } from "../core";
import { toRealPlaces } from "../guard";
import type { Tsdown, TsdownConfig } from "./api";
import { createReader, toProject } from "./project";

const TRIAL = `${NAME}:trial`;
const SCRIPTS = "ts tsx mts cts js jsx mjs cjs vue svelte".split(" ").map((it) => `**/*.${it}`);

/** Throws the error of a build whose `clean` would delete a match. */
export async function checkClean(config: TsdownConfig, options: Options): Promise<void> {
  const cleaned = listCleaned(config);
  if (cleaned.length > 0 && (await mayBeMatched(cleaned, config, options))) await tryBuild(config, cleaned);
}

/** The real paths that `clean` will delete, if these are the options of a trial. */
export function findCleaned({ plugins }: InputOptions): string[] {
  const all = [plugins].flat(Infinity) as ({ name?: string; api?: { cleaned: string[] } } | undefined)[];
  return all.find((plugin) => plugin?.name === TRIAL)?.api?.cleaned ?? [];
}

function listCleaned({ clean, cwd, outDir }: TsdownConfig): string[] {
  const isOutDir = (path: string): boolean => resolve(cwd, path) === outDir;
  if (clean.every(isOutDir)) return toRealPlaces(clean.map(() => outDir).filter(existsSync));
  // As in tsdown, a folder stands for all that it holds, and `outDir` itself stays.
  const patterns = clean.flatMap((pattern) => [pattern, `${pattern.replace(/\/$/, "")}/**`]);
  const settings = { cwd, dot: true, onlyFiles: false, absolute: true, suppressErrors: true };
  const paths = fastGlob().sync(patterns, settings);
  return toRealPlaces(paths.filter((path) => !isOutDir(path)).map((path) => resolve(path)));
}

/** Whether a script of the project may match one. It may be no part of the build, as a test of `../dist/*.js` is not. */
async function mayBeMatched(cleaned: string[], config: TsdownConfig, options: Options): Promise<boolean> {
  const { root, closedFolders, getSetups } = toProject(config, options);
  const reader = createReader();
  const isCleaned = (file: string): boolean => cleaned.some((path) => isWithin(path, file));
  // A base that we do not find may be the alias of a plugin.
  const isAtRisk = ({ baseExists, members }: Glob): boolean =>
    !baseExists || members.some(({ match }) => isCleaned(match.realPath));
  for (const file of findSources(root, SCRIPTS, reader.disk, closedFolders)) {
    const { globs, problems } = await readScript(file, reader.disk.read(file) ?? "", getSetups(file, reader));
    if (problems.length > 0 || globs.some(isAtRisk)) return true;
  }
  return false;
}

/** Reads the build's modules, and stops there. Any error counts, since it may have hidden a glob. */
async function tryBuild(config: TsdownConfig, cleaned: string[]): Promise<void> {
  let hasPassed = false;
  const stop = {
    name: TRIAL,
    api: { cleaned },
    renderStart: {
      order: "pre",
      handler() {
        hasPassed = true;
        throw new Error("The trial ends here.");
      },
    },
  };
  const withoutEffects = { clean: [], watch: false, dts: false, devtools: false, exe: false, write: false };
  // Under npx, it lies beside the command.
  const path = require.resolve("tsdown", { paths: [config.cwd, ...process.argv.slice(1, 2)] });
  const tsdown = (await import(pathToFileURL(path).href)) as Tsdown;
  try {
    const trial = { ...config, ...withoutEffects, plugins: [stop, config.plugins] };
    await tsdown.buildWithConfigs([trial], new Set(), () => undefined);
  } catch (error) {
    if (!hasPassed) throw error;
  }
}
