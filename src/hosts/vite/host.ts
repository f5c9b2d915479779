import fs from "node:fs";
import type { ResolvedConfig } from "vite" with { "resolution-mode": "import" };
import type { Disk, Host, RequestKind, Resolver } from "../../model/host";
import { once } from "../../model/memo";
import type { Options } from "../../model/options";
import { createStandaloneHost } from "../../shared/create-host";
import { createKeptSearch } from "../../shared/watch";
import { describeVite, getViteResolveSettings, withViteAnswers, type AskVite } from "./resolve";
import type { ImporterWatcher } from "./watch";

interface HostParts extends Pick<Host, "warn" | "depend"> {
  disk?: Disk;
  ask?: AskVite;
  watcher?: ImporterWatcher;
}

export const QUIET: HostParts = { warn: () => undefined, depend: () => undefined };

export function createViteHost(
  file: string,
  config: ResolvedConfig,
  options: Options,
  { ask, watcher, ...parts }: HostParts,
): Host {
  const getConfiguration = once(() => getViteResolveSettings(config, file));
  const create = (own: Partial<HostParts>): Host => {
    const host = createStandaloneHost({
      ...parts,
      ...own,
      options,
      configuration: getConfiguration,
      nextTool: (kind) => describeVite(kind, config),
    });
    // Vite resolves the imports of a stylesheet without its plugins, so they are asked only for a script.
    const resolver = (kind: RequestKind): Resolver =>
      ask && (kind === "esm" || kind === "commonjs")
        ? withViteAnswers(host.resolver(kind), ask, host.disk)
        : host.resolver(kind);
    return { ...host, resolver };
  };

  const host = create({});
  if (!watcher) return host;
  return {
    ...host,
    *runSearch(search) {
      const kept = createKeptSearch(search, host.disk, (disk, depend) => create({ disk, depend }), fs);
      try {
        return yield* kept.runOn(host.disk);
      } finally {
        // A search that failed is kept too, as the next change may mend it.
        const marker = watcher.add(file, kept);
        if (marker) host.depend("files", marker);
      }
    },
  };
}
