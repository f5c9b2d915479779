import { existsSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import type { ResolvedConfig } from "vite" with { "resolution-mode": "import" };
import type { ExpandContext } from "../../model/source-file";
import type { MaybePromise } from "../../model/task";
import { applyEdits } from "../../pipeline/emit";
import { createLessGlobs, type LessGlobs } from "../less";
import type { LessPlugin } from "../less/api";
import { interceptCompilers, markOptions, wrapSass } from "../sass/intercept";
import { loadSass } from "../sass/load";

type AdditionalData =
  string | ((source: string, file: string) => MaybePromise<string | { content: string; map?: unknown }>);

interface Preprocessors {
  scss?: object;
  sass?: object;
  less?: { additionalData?: AdditionalData; plugins?: object[] };
}

/** Makes Vite's own compiles expand the globs in partials. `getExpandContext` is asked once for each of them. */
export function reachVitePartials(config: ResolvedConfig, getExpandContext: (rootFile: string) => ExpandContext): void {
  config.css.preprocessorOptions ??= {};
  const all = config.css.preprocessorOptions as Preprocessors;
  for (const name of ["scss", "sass"] as const)
    all[name] = markOptions(all[name] ?? {}, (rootFile) => getExpandContext(rootFile!));

  const { additionalData: data, plugins = [] } = all.less ?? {};
  // Vite calls `additionalData` with a compile's file, and Less then installs the plugin for that file. This map joins
  // the two.
  const compiles = new Map<string, LessGlobs>();
  const plugin: LessPlugin = {
    install: (less, manager) => compiles.get(less.importManager.rootFilename)?.plugin.install(less, manager),
  };
  const additionalData: AdditionalData = async (source, file) => {
    const globs = createLessGlobs({ ...getExpandContext(file), rootFile: file });
    compiles.set(file, globs);
    const whole = typeof data === "function" ? await data(source, file) : prepend(data, source, file);
    const { content, map } = typeof whole === "string" ? { content: whole, map: undefined } : whole;
    return { content: await globs.expandRoot(content, file), map };
  };
  all.less = { ...all.less, additionalData, plugins: [...plugins, plugin] };
}

/** What Vite makes of an `additionalData` that is a string, with the map that keeps the file's lines right. */
function prepend(data: string | undefined, source: string, file: string): string | { content: string; map: unknown } {
  if (!data) return source;
  const { code, map } = applyEdits(source, [{ start: 0, end: 0, text: data }], file);
  return { content: code, map: { ...map(), file, sourcesContent: undefined } };
}

/** Vite takes sass-embedded if it can, and else sass. It looks for each from the root, and then from its own folder. */
export async function interceptViteSass(root: string): Promise<void> {
  const project = join(root, "/");
  const folders = createRequire(project).resolve.paths("vite") ?? [];
  const vite = folders.map((folder) => join(folder, "vite/package.json")).find(existsSync);
  const sass = await loadSass(["sass-embedded", "sass"], project, vite ? realpathSync(vite) : __filename);
  if (!sass) return;
  interceptCompilers(sass);

  // Vite 5 and 6 call `render()` or `compileStringAsync()` on what `require("sass")` gives. Those properties may be
  // read-only, so the module's exports are replaced.
  const load = createRequire(project);
  if (!vite || parseInt(load(vite).version) >= 7) return;
  for (const module of Object.values(load.cache)) if (module?.exports === sass) module.exports = wrapSass(sass);
}
