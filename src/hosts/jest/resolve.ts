import { join } from "node:path";
import type { NextTool } from "../../model/host";
import { getDefaultResolveSettings } from "../../shared/create-host";
import { createRewriteSettings } from "../../shared/resolve/rewrite";
import type { ResolveSettings } from "../../shared/resolve/settings";
import { describeTypeScript } from "../../shared/resolve/typescript";
import type { ProjectConfig } from "./api";

/** Resolve settings that find what Jest finds. */
export function getJestResolveSettings(config: ProjectConfig): ResolveSettings[] {
  const mapped = (request: string): string[] => {
    for (const [pattern, replacements] of config.moduleNameMapper) {
      const match = new RegExp(pattern).exec(request);
      if (match) return [replacements].flat().map((it) => it.replace(/\$(\d+)/g, (_, at) => match[Number(at)] ?? ""));
    }
    return [];
  };
  return [
    getDefaultResolveSettings(config.rootDir),
    {
      extensions: config.moduleFileExtensions.map((it) => `.${it}`),
      modules: [...config.moduleDirectories, ...(config.modulePaths ?? [])],
      mainFields: ["main"],
      conditionNames: ["node"],
      // Jest reads the `exports` of a package from version 28 on.
      ...(config.testURL && { exportsFields: [] }),
      byDependency: { esm: { conditionNames: ["import", "node"] }, commonjs: { conditionNames: ["require", "node"] } },
    },
    createRewriteSettings(mapped),
  ];
}

/** ts-jest has TypeScript resolve each request, and TypeScript does not read `moduleNameMapper`. */
export function describeTsJest({ rootDir }: ProjectConfig, { tsconfig }: { tsconfig?: string | object }): NextTool {
  return describeTypeScript({
    loadedFrom: join(rootDir, "/"),
    folder: rootDir,
    configFile: typeof tsconfig === "string" ? tsconfig.replace("<rootDir>", ".") : undefined,
    compilerOptions: typeof tsconfig === "object" ? tsconfig : undefined,
  });
}
