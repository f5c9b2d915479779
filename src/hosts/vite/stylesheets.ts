/* What a stylesheet needs beside its own expansion: its partials, the files that CSS imports, and Tailwind. */

import { resolve } from "node:path";
import type { ResolvedConfig } from "vite" with { "resolution-mode": "import" };
import { globError } from "../../model/errors";
import type { Host } from "../../model/host";
import { hasPartials, isSass } from "../../model/language";
import { formatMessage } from "../../model/location";
import type { Options } from "../../model/options";
import type { Expansion } from "../../pipeline/expand";
import { findFirstGlob } from "../../shared/nested-globs";
import { refreshTailwind, type Expansions } from "../../shared/tailwind";
import type { Environment, Module } from "../rollup/core";
import { interceptViteSass, reachVitePartials } from "./partials";

export interface Stylesheets {
  /** For `configResolved`. `createHost` is for a stylesheet that Vite compiles past our `transform`. */
  configure(config: ResolvedConfig, createHost: (file: string) => Host): void;
  beforeExpansion(module: Module, host: Host): Promise<void>;
  afterExpansion(module: Module, environment: Environment, expansion: Expansion | undefined, host: Host): void;
}

export function createStylesheets(options: Options, isWatching: () => boolean): Stylesheets {
  /** The host of each stylesheet that is about to be compiled. */
  const hosts = new Map<string, Host>();
  const forTailwind: Expansions = new Map();
  let config: ResolvedConfig;
  let interceptingSass: Promise<void> | undefined;

  return {
    configure(resolved, createHost) {
      config = resolved;
      if (options.partials === false) return;
      reachVitePartials(config, (rootFile) => ({
        options,
        host: hosts.get(resolve(rootFile)) ?? createHost(rootFile),
      }));
    },
    async beforeExpansion({ file, language }, host) {
      if (hasPartials(language)) hosts.set(file, host);
      if (!isSass(language) || options.partials === false) return;
      interceptingSass ??= interceptViteSass(config.root);
      await interceptingSass;
    },
    afterExpansion(module, environment, expansion, host) {
      const { id, file, language, source } = module;
      if (language !== "css") return;
      // Vite watches what it imports by itself, so this host tells it of nothing.
      checkImportedCss(file, expansion?.code ?? source, environment.createHost(file, {}));
      if (!expansion || !isWatching()) return;
      const hasTailwind = config.plugins.some((it) => it.name.startsWith("@tailwindcss/vite"));
      if (hasTailwind) refreshTailwind(forTailwind, `${environment.name} ${id}`, module, expansion.code, host.warn);
    },
  };
}

/** Vite and Tailwind read the files that CSS imports by themselves, and give them to no plugin. */
function checkImportedCss(file: string, source: string, host: Host): void {
  const resolveAlias = (folder: string, specifier: string): string | undefined => {
    const found = host.resolver("css").file(folder, specifier);
    return typeof found === "string" && !found.includes("node_modules") ? found : undefined;
  };
  const glob = findFirstGlob({ file, source, language: "css", skipsOwnGlobs: true, resolveAlias });
  if (!glob) return;
  const message =
    `${file} loads this file by @import or @reference, which passes Vite's plugins by, so its glob cannot be expanded. ` +
    "Move the glob to a stylesheet that only scripts and pages import.";
  throw globError(formatMessage(glob, glob.site, message));
}
