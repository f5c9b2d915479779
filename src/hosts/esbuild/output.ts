/* The rule for output under esbuild, which has no hook between naming its files and writing them. */

import { readdirSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import type { BuildOptions, OutputFile, PartialMessage, Plugin, PluginBuild } from "esbuild";
import { findRealPlace, isWithin } from "../../model/files/paths";
import type { ClosedFolder } from "../../model/glob";
import { once } from "../../model/memo";
import type { OutputCheck } from "../../model/output";
import { createDisk, unlessAbsent } from "../../shared/disk";
import { createLocator, findRefusals, listClosedFolders, mayWriteIn } from "../../shared/output";
import { getWorkingFolder } from "./host";

const HASH = /(?<![A-Za-z\d])[A-Z2-7]{8}(?![A-Za-z\d])/g;

/** The `id` of the errors about output. */
const REFUSAL = "glob-matches-output";

const trials = new WeakSet<BuildOptions>();

function findOutputFolder(options: BuildOptions): string | undefined {
  const given = options.outdir ?? (options.outfile && dirname(options.outfile));
  return given ? resolve(getWorkingFolder(options), given) : undefined;
}

export function readClosedFolders(options: BuildOptions): ClosedFolder[] {
  const folder = findOutputFolder(options);
  return folder ? listClosedFolders([folder], []) : [];
}

/** The errors of a build that has kept its files in memory. */
export function checkOutput(options: BuildOptions, checks: OutputCheck[], outputFiles: OutputFile[]): PartialMessage[] {
  const folder = findOutputFolder(options);
  if (!folder || checks.length === 0) return [];
  const locate = createLocator(folder);
  const files = outputFiles.map(({ path }) => {
    const name = relative(folder, path);
    return { path: locate(name), hashes: name.match(HASH) ?? [] };
  });
  const writes = { folders: [findRealPlace(folder, createDisk())], files };
  return findRefusals({ checks, writes }).map(({ message }) => ({ id: REFUSAL, text: message }));
}

/** Returns a test of whether a build that writes by itself must be tried first, as its files may land where a glob looks. */
export function createTrialTest(options: BuildOptions): (check: OutputCheck) => boolean {
  const folder = findOutputFolder(options);
  if (!folder || options.write === false) return () => false;
  const real = findRealPlace(folder, createDisk());
  const templates = [options.entryNames, options.chunkNames, options.assetNames].join(" ");
  // One `outfile` and its assets lie right in that folder.
  const isFlat = !options.outdir && !templates.includes("/");
  const findLinks = once(() => {
    const names = unlessAbsent(real, () => readdirSync(real, { withFileTypes: true, recursive: !isFlat })) ?? [];
    return names.filter((name) => name.isSymbolicLink());
  });
  return (check) => {
    const isNear = mayWriteIn(check, [real]) && (!isFlat || check.folders.some((base) => isWithin(base, real)));
    const mayLeadElsewhere = templates.includes("..") || Boolean(check.query.walked?.links.length);
    return isNear || mayLeadElsewhere || findLinks().length > 0;
  };
}

/** Runs the same build in memory, and gives its errors about output. The real build reports any other. */
export async function tryBuild({ esbuild, initialOptions }: PluginBuild, own: Plugin): Promise<PartialMessage[]> {
  const plugins = initialOptions.plugins?.map((plugin) => (plugin === own ? plugin : withoutEffects(plugin)));
  const options: BuildOptions = { ...initialOptions, plugins, write: false, allowOverwrite: true, logLevel: "silent" };
  trials.add(options);
  try {
    await esbuild.build(options);
    return [];
  } catch (failure) {
    const { errors = [] } = failure as { errors?: PartialMessage[] };
    return errors.filter(({ id }) => id === REFUSAL).map(({ text }) => ({ text }));
  }
}

export function isTrial(options: BuildOptions): boolean {
  return trials.has(options);
}

/** A plugin that resolves and loads, but does not hear of the build's end, at which plugins write their own files. */
export function withoutEffects({ name, setup }: Plugin): Plugin {
  return { name, setup: (build) => setup({ ...build, onEnd: () => undefined }) };
}
