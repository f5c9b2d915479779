import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { climb } from "../../model/files/paths";
import { getTsconfig } from "../../model/libraries";
import { memo } from "../../model/memo";
import type { ResolveSettings } from "./settings";

export interface Tsconfig {
  path: string;
  includes(file: string): boolean;
  /** The keys of its `paths`. */
  aliases: string[];
}

const recent = new Map<string, Tsconfig[]>();

/** The tsconfig.json or jsconfig.json nearest to a folder. */
export function findNearestTsconfig(folder: string): string | undefined {
  return [...climb(folder)].flatMap((it) => [join(it, "tsconfig.json"), join(it, "jsconfig.json")]).find(existsSync);
}

/**
 * The config that TypeScript reads a file with. create-vite's tsconfig.json only has `references`, and the settings for
 * `src` are in tsconfig.app.json.
 */
export function findTsconfigOf(file: string, folder = dirname(file)): Tsconfig | undefined {
  const nearest = findNearestTsconfig(folder);
  const configs = nearest ? readTsconfigs(nearest) : [];
  // A config without `allowJs` includes no `.js` or `.vue` file, but its `paths` are meant for those beside its `.ts`
  // files too.
  const asTypeScript = file.replace(/\.\w+$/, ".ts");
  return configs.find((it) => it.includes(file)) ?? configs.find((it) => it.includes(asTypeScript)) ?? configs[0];
}

/** The `paths` that apply to a file. */
export function getTsconfigSettings(file: string, folder?: string): ResolveSettings {
  const tsconfig = findTsconfigOf(file, folder)?.path;
  return tsconfig ? { tsconfig } : {};
}

/**
 * A config, and then those that it references. A pass over a project asks for one many times, so it is read again only
 * in the next turn of the event loop.
 */
export function readTsconfigs(path: string): Tsconfig[] {
  if (recent.size === 0) setImmediate(() => recent.clear()).unref();
  return memo(recent, path, () => readWithReferences(path, new Set()));
}

function readWithReferences(path: string, seen: Set<string>): Tsconfig[] {
  if (seen.has(path)) return [];
  seen.add(path);
  try {
    const config = getTsconfig().parseTsconfig(path);
    const matches = getTsconfig().createFilesMatcher({ path, config });
    const references = (config.references ?? []).map((it) => resolve(dirname(path), it.path));
    return [
      {
        path,
        includes: (file) => matches(file) !== undefined,
        aliases: Object.keys(config.compilerOptions?.paths ?? {}),
      },
      ...references.flatMap((it) => readWithReferences(it.endsWith(".json") ? it : join(it, "tsconfig.json"), seen)),
    ];
  } catch {
    // TypeScript reports a broken config itself.
    return [];
  }
}
