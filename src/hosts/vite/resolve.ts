import { resolve } from "node:path";
import type { ResolvedConfig } from "vite" with { "resolution-mode": "import" };
import type { NextTool, RequestKind } from "../../model/host";
import { getDefaultResolveSettings } from "../../shared/create-host";
import { createRewriteSettings } from "../../shared/resolve/rewrite";
import type { ResolveSettings } from "../../shared/resolve/settings";
import { getTsconfigSettings } from "../../shared/resolve/tsconfig";

/** Resolve settings that find what Vite finds. They can list what a package offers, which Vite cannot be asked. */
export function getViteResolveSettings(config: ResolvedConfig, importer: string): ResolveSettings[] {
  const { root, resolve: own, isProduction } = config;
  const aliased = (request: string): string[] => {
    const alias = own.alias.find(({ find }) =>
      find instanceof RegExp ? find.test(request) : `${request}/`.startsWith(find.replace(/\/?$/, "/")),
    );
    return alias ? [request.replace(alias.find, alias.replacement)] : [];
  };
  const mode = isProduction ? "production" : "development";
  const conditions = own.conditions.map((it) => (it === "development|production" ? mode : it));
  const conditionsFor = (kind: string): ResolveSettings => ({ conditionNames: [kind, ...conditions] });
  return [
    getDefaultResolveSettings(root),
    {
      extensions: own.extensions,
      mainFields: [...own.mainFields, "main"],
      byDependency: {
        esm: conditionsFor("import"),
        commonjs: conditionsFor("require"),
        default: conditionsFor("import"),
      },
      symlinks: !own.preserveSymlinks,
    },
    // Vite 8 reads the tsconfig's `paths` itself, and so do many plugins, which cannot be told by their names.
    getTsconfigSettings(importer),
    createRewriteSettings(aliased),
  ];
}

/** Vite asks its resolver before it tries the load paths. */
export function describeVite(kind: RequestKind, { css }: ResolvedConfig): NextTool {
  const settings = (
    css.preprocessorOptions as
      Record<string, { loadPaths?: string[]; includePaths?: string[]; paths?: string[] }> | undefined
  )?.[kind];
  const loadPaths = (settings?.loadPaths ?? settings?.includePaths ?? settings?.paths ?? []).map((path) =>
    resolve(path),
  );
  return { loadPaths, asksResolver: "first" };
}
