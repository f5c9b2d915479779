/* The plugin for Vite and Vitest. */

import { isAbsolute, resolve } from "node:path";
import type { Plugin, ResolvedConfig } from "vite" with { "resolution-mode": "import" };
import { messageOf } from "../../model/errors";
import type { Host, Search } from "../../model/host";
import { hasPartials, isSass, languageOf } from "../../model/language";
import { once } from "../../model/memo";
import { checkOptions, type Options } from "../../model/options";
import { run, type Task } from "../../model/task";
import { expandSource, type Expansion } from "../../pipeline/expand";
import { mayHoldGlob } from "../../pipeline/scan/quick";
import { createStandaloneHost } from "../standalone/host";
import { keepSearch } from "../watch";
import { watchSearches, type Keep } from "./dev-server";
import { interceptViteSass, reachVitePartials } from "./partials";
import { viteFollower, viteResolveSettings } from "./resolve";

// Such a module is the file's text or address.
const NOT_AS_CODE = /[?&](?:raw|url|worker|sharedworker)(?:&|$)/;

function globImports(given: Options = {}): Plugin {
  const notes: string[] = [];
  const options = checkOptions(given, (message) => notes.push(message));
  let config: ResolvedConfig;
  let keep: Keep | undefined;
  /** The host of each stylesheet that is about to be compiled. */
  const hosts = new Map<string, Host>();
  const interceptSass = once(() => interceptViteSass(config.root));

  function hostFor(file: string, reports: Pick<Host, "warn" | "depend">): Host {
    const setup = { ...reports, options, configuration: viteResolveSettings(config) };
    const host = createStandaloneHost({ ...setup, follower: (kind) => viteFollower(kind, config) });
    const keepHere = keep;
    if (!keepHere) return host;
    function* runSearch<T>(search: Search<T>): Task<T> {
      const [outcome, kept] = yield* keepSearch(search, host, (disk, depend) =>
        createStandaloneHost({ ...setup, disk, depend }),
      );
      keepHere!(file, search.name, kept);
      return outcome;
    }
    return { ...host, runSearch };
  }

  async function transform(
    source: string,
    id: string,
    reports: Pick<Host, "warn" | "depend">,
  ): Promise<Expansion | undefined> {
    const [path, query = ""] = id.split(/(?=\?)/);
    const language = languageOf(path, query);
    if (!language || !isAbsolute(path) || NOT_AS_CODE.test(query)) return undefined;
    if (!hasPartials(language) && !mayHoldGlob(source, language, options.directories)) return undefined;
    const file = resolve(path);
    const host = hostFor(file, reports);
    if (hasPartials(language)) hosts.set(file, host);
    if (isSass(language) && options.partials !== false) await interceptSass();
    return run(expandSource({ source, file, language, strictEsm: true, outsideWebpack: true }, options, host));
  }

  const quiet = { warn: () => undefined, depend: () => undefined };
  // The scan for dependencies runs no plugin of Vite's, and would take a glob for a package that is missing.
  const scan = {
    name: "glob-import-loader:scan",
    transform: async (source: string, id: string) => (await transform(source, id, quiet).catch(() => undefined))?.code,
  };

  return {
    name: "glob-import-loader",
    enforce: "pre",
    config() {
      return this?.meta?.rolldownVersion ? { optimizeDeps: { rolldownOptions: { plugins: [scan] } } } : undefined;
    },
    configResolved(resolved) {
      config = resolved;
      for (const note of notes) config.logger.warn(note);
      if (options.partials === false) return;
      const warn = (message: string): void => config.logger.warn(message);
      reachVitePartials(config, (entry) => ({
        options,
        host: hosts.get(resolve(entry)) ?? hostFor(entry, { ...quiet, warn }),
      }));
    },
    configureServer(server) {
      keep = watchSearches(server, (error) => config.logger.error(messageOf(error)));
    },
    async transform(source, id) {
      const expansion = await transform(source, id, {
        warn: (message) => this.warn(message),
        depend: (kind, path) => config.command === "build" && kind !== "missing" && this.addWatchFile(path),
      });
      return expansion && { code: expansion.code, map: JSON.stringify(expansion.map()) };
    },
  };
}

globImports.default = globImports;

export = globImports;
