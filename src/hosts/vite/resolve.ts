import { resolve } from "node:path";
import type { ResolvedConfig } from "vite" with { "resolution-mode": "import" };
import type { Follower, RequestKind } from "../../model/host";
import { rewriting } from "../resolve/rewrite";
import type { ResolveSettings } from "../resolve/settings";
import { defaultResolveSettings, tsconfigSettings } from "../standalone/host";

/** Resolve settings that find what Vite finds. */
export function viteResolveSettings(config: ResolvedConfig): ResolveSettings[] {
  const { root, resolve: own, plugins, isProduction } = config;
  const aliased = (request: string): string[] => {
    const alias = own.alias.find(({ find }) =>
      find instanceof RegExp ? find.test(request) : `${request}/`.startsWith(find.replace(/\/?$/, "/")),
    );
    return alias ? [request.replace(alias.find, alias.replacement)] : [];
  };
  const readsTsconfig = own.tsconfigPaths || plugins.some(({ name }) => name === "vite-tsconfig-paths");
  const mode = isProduction ? "production" : "development";
  return [
    defaultResolveSettings(root),
    {
      extensions: own.extensions,
      mainFields: [...own.mainFields, "main"],
      conditionNames: own.conditions.map((it) => (it === "development|production" ? mode : it)),
      symlinks: !own.preserveSymlinks,
    },
    readsTsconfig ? tsconfigSettings(root) : {},
    rewriting(aliased),
  ];
}

/** Vite pre-bundles or leaves out a package by its name, and asks its resolver before the load paths. */
export function viteFollower(kind: RequestKind, { css }: ResolvedConfig): Follower {
  const settings = (
    css.preprocessorOptions as Record<string, { loadPaths?: string[]; paths?: string[] }> | undefined
  )?.[kind];
  const loadPaths = (settings?.loadPaths ?? settings?.paths ?? []).map((path) => resolve(path));
  return { loadPaths, asksResolver: "first" };
}
