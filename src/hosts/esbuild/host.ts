/* How esbuild finds a file. Its own `resolve()` finds no folder, so these settings are made from its options. */

import { resolve } from "node:path";
import type { BuildOptions } from "esbuild";
import { RELATIVE_ONLY_TOOL, RESOLVING_TOOL, type Host } from "../../model/host";
import { isSass } from "../../model/language";
import type { Options } from "../../model/options";
import type { Target } from "../../model/target";
import { createStandaloneHost } from "../../shared/create-host";
import type { ResolveSettings } from "../../shared/resolve/settings";
import { getTsconfigSettings } from "../../shared/resolve/tsconfig";

export type HostParts = Partial<Pick<Host, "disk" | "depend" | "warn" | "closedFolders">>;

const MAIN_FIELDS = { browser: ["browser", "module", "main"], node: ["main", "module"], neutral: [] };

export function getWorkingFolder({ absWorkingDir }: BuildOptions): string {
  return absWorkingDir ?? process.cwd();
}

export function createEsbuildHost(file: string, build: BuildOptions, options: Options, parts: HostParts): Host {
  return createStandaloneHost({
    options,
    target: describeTarget(build),
    configuration: () => [getResolveSettings(build), readTsconfig(file, build)],
    nextTool: (kind) => (isSass(kind) ? RELATIVE_ONLY_TOOL : RESOLVING_TOOL),
    ...parts,
  });
}

function describeTarget({ bundle, outExtension }: BuildOptions): Target {
  return {
    isWebpack: false,
    hasRoots: false,
    measuresCoverage: false,
    hasRequire: () => Boolean(bundle),
    respell: bundle ? undefined : (path) => toOutputRequest(path, outExtension?.[".js"] ?? ".js"),
  };
}

/** With no bundling, a request stays in the output, where each script of the project has the build's one extension. */
function toOutputRequest(path: string, extension: string): string {
  // A request that is not relative may be for a package, whose JavaScript stays as it is.
  const compiled = path.startsWith(".") ? /\.[cm]?[jt]sx?$/ : /\.(?:[cm]?ts|[jt]sx)$/;
  return path.replace(compiled, extension);
}

function getResolveSettings(build: BuildOptions): ResolveSettings {
  const { platform = "browser", alias = {}, nodePaths = [], preserveSymlinks } = build;
  const root = getWorkingFolder(build);
  const conditions =
    platform === "neutral" ? (build.conditions ?? []) : [platform, ...(build.conditions ?? ["module"])];
  const toTarget = (to: string): string => (to.startsWith(".") ? resolve(root, to) : to);
  return {
    alias: Object.fromEntries(Object.entries(alias).map(([name, to]) => [name, toTarget(to)])),
    extensions: build.resolveExtensions ?? [".tsx", ".ts", ".jsx", ".js", ".css", ".json"],
    modules: ["node_modules", ...nodePaths.map((folder) => resolve(root, folder))],
    mainFields: build.mainFields ?? MAIN_FIELDS[platform],
    mainFiles: ["index"],
    symlinks: !preserveSymlinks,
    conditionNames: conditions,
    byDependency: { esm: { conditionNames: ["import", "..."] }, commonjs: { conditionNames: ["require", "..."] } },
  };
}

function readTsconfig(file: string, build: BuildOptions): ResolveSettings {
  return build.tsconfig ? { tsconfig: resolve(getWorkingFolder(build), build.tsconfig) } : getTsconfigSettings(file);
}
