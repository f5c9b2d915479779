import { dirname, isAbsolute, resolve } from "node:path";
import type { ResolvedConfig } from "vite" with { "resolution-mode": "import" };
import type { Disk, NextTool, RequestKind, Resolver } from "../../model/host";
import { getDefaultResolveSettings } from "../../shared/create-host";
import { createRewriteSettings } from "../../shared/resolve/rewrite";
import type { ResolveSettings } from "../../shared/resolve/settings";
import { getTsconfigSettings } from "../../shared/resolve/tsconfig";

/** `this.resolve()` of a plugin, for a request of one importer. */
export type AskVite = (request: string) => Promise<{ id: string } | null>;

const PROBE = "glob-import-loader-probe.js";

/**
 * A script's resolver, with Vite's own answers added. Vite finds no folders, but an alias, whichever plugin provides
 * it, rewrites the path of a file that is not there.
 */
export function withViteAnswers(resolver: Resolver, ask: AskVite, disk: Disk): Resolver {
  const find = async (request: string): Promise<string | undefined> => {
    const path = /^\.\.?\//.test(request) ? undefined : (await ask(request).catch(() => null))?.id.replace(/\?.*/, "");
    return path && isAbsolute(path) ? resolve(path) : undefined;
  };
  const findFile = async (request: string): Promise<string | undefined> => {
    const path = await find(request);
    return path && disk.kindOf(path) === "file" ? path : undefined;
  };
  return {
    ...resolver,
    // Vite comes second here: in the dev server, it answers for a package with its own pre-bundled copy.
    file: async (context, request) => (await resolver.file(context, request)) ?? findFile(request),
    fileWithoutOption: async (context, request) =>
      (await resolver.fileWithoutOption(context, request)) ?? findFile(request),
    async folder(context, request) {
      const path = await find(request.replace(/\.$/, PROBE));
      const isFolder = path?.endsWith(PROBE) && disk.kindOf(dirname(path)) === "folder";
      return isFolder ? dirname(path!) : resolver.folder(context, request);
    },
  };
}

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
  // Vite 5 adds these to the user's conditions, where later versions list them.
  const implied = "environments" in config ? [] : ["module", "browser", mode];
  const conditions = [...own.conditions.map((it) => (it === "development|production" ? mode : it)), ...implied];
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
