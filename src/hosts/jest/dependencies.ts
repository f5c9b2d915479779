/*
 * Lets `--watch`, `--onlyChanged` and `--findRelatedTests` follow a glob. Jest keeps a file's requests until that file
 * changes, but resolves them afresh each time. So the extractor gives numbered stand-ins, with some to spare for new
 * files, and the resolver leads each to the match that has its number now.
 */

import { statSync } from "node:fs";
import { basename, join } from "node:path";
import { attempt, Problem, warnInConsole } from "../../model/errors";
import { memo } from "../../model/memo";
import type { Options } from "../../model/options";
import { runAtOnce } from "../../model/task";
import { findScriptMatches } from "../../pipeline/expand";
import { createDisk } from "../../shared/disk";
import type { DependencyExtractor, JestResolver, SyncResolver, UserConfig } from "./api";
import { createJestHost } from "./host";
import { loadModule, toProjectConfig } from "./user-config";

const SPARE = 200;
// The importer's name is in hex, so that no `moduleNameMapper` for a kind of file takes a stand-in.
const STAND_IN = /^glob-import-loader\/match\/([\da-f]+)\/(\d+)\/(\d+)$/;

/** All that the two need. It travels as JSON. */
export interface DependencySettings {
  rootDir: string;
  /** Its `resolver` and `dependencyExtractor` are the files of the user's own. */
  config: UserConfig;
  options: Options;
  /** The transformer rewrites requests by the `paths` of the tsconfig. */
  readsPaths: boolean;
}

export function createExtractor(settings: DependencySettings): DependencyExtractor {
  const { dependencyExtractor } = settings.config;
  const own = dependencyExtractor ? loadModule<DependencyExtractor>(dependencyExtractor) : undefined;
  return {
    extract(source, file, extractUsual) {
      const requests = new Set(own ? own.extract(source, file, extractUsual) : extractUsual(source));
      const matches = findMatches(source, file, settings);
      const count = matches ? 2 * matches.length + SPARE : 0;
      const name = Buffer.from(basename(file)).toString("hex");
      for (let index = 0; index < count; index++) requests.add(`glob-import-loader/match/${name}/${count}/${index}`);
      return requests;
    },
    getCacheKey: () => JSON.stringify([STAND_IN.source, settings, own?.getCacheKey?.()]),
  };
}

export function createResolver(settings: DependencySettings): JestResolver {
  const own = settings.config.resolver ? loadModule<JestResolver>(settings.config.resolver) : {};
  const ownSync = typeof own === "function" ? own : own.sync;
  // Jest resolves the requests of all files in one go, so a list is kept no longer than that.
  const lists = new Map<string, string[]>();
  const sync: SyncResolver = (request, options) => {
    const [, name, count, index] = STAND_IN.exec(request) ?? [];
    if (!name) return (ownSync ?? options.defaultResolver)(request, options);
    if (lists.size === 0) queueMicrotask(() => lists.clear());
    const importer = join(options.basedir, Buffer.from(name, "hex").toString());
    const { rootDir = settings.rootDir } = options;
    const matches = memo(lists, importer, () => listFollowed(importer, Number(count), { ...settings, rootDir }));
    // A spare one leads back to the importer, which relates nothing.
    return matches[Number(index)] ?? importer;
  };
  return typeof own === "function" || !own.async ? sync : { sync, async: own.async };
}

/** The matches of a file's globs. If they have outgrown its `count` of stand-ins, those that changed last come first. */
function listFollowed(importer: string, count: number, settings: DependencySettings): string[] {
  const matches = findMatches(createDisk().read(importer) ?? "", importer, settings) ?? [];
  if (matches.length <= count) return matches;
  warnInConsole(
    `${importer}: its globs now match ${matches.length} files, and Jest follows only the ${count} that changed last. Save this file again, or run jest --clearCache.`,
  );
  const times = new Map(matches.map((file) => [file, attempt(() => statSync(file).ctimeMs) ?? 0]));
  return matches.toSorted((a, b) => times.get(b)! - times.get(a)!);
}

function findMatches(source: string, file: string, settings: DependencySettings): string[] | undefined {
  const { rootDir, config, options, readsPaths } = settings;
  const host = createJestHost(file, toProjectConfig(config, rootDir), { options, readsPaths, hasRequire: true });
  return runAtOnce(findScriptMatches({ source, file }, options, host), () => new Problem("Jest cannot wait."));
}
