/* Vite's scan for packages, and the build that pre-bundles them, run none of its plugins. They would fail on a glob. */

import type { Plugin as EsbuildPlugin, PluginBuild } from "esbuild";
import type { UserConfig } from "vite" with { "resolution-mode": "import" };
import { getLanguage, isScript, withoutBom, type Language } from "../../model/language";
import type { Expansion } from "../../pipeline/expand";
import { expandingLoads, loadFiles, type Loaded } from "../esbuild/loading";
import { interceptSetup } from "../esbuild/other-plugins";

/** Expands a script with no warnings. */
type Expand = (source: string, file: string, language: Language) => Promise<Expansion | undefined>;

const name = "glob-import-loader:scan";

export function configureScan(
  expand: Expand,
  usesRolldown: boolean,
  directories?: boolean,
): UserConfig["optimizeDeps"] {
  // The plugin's real transform reports the mistakes of the project's own files.
  const expandQuietly: Expand = (...args) => expand(...args).catch(() => undefined);
  if (!usesRolldown) {
    return { esbuildOptions: { plugins: [createEsbuildPlugin(expand, expandQuietly, directories)] } };
  }
  async function transform(source: string, id: string): Promise<string | undefined> {
    // An id with `virtual-module:` is a script that the scan took from a component or an HTML page.
    const file = id.replace(/^\0?virtual-module:|\?.*/g, "");
    const language = id.includes("virtual-module:") ? "js" : getLanguage(file);
    return language && isScript(language) ? (await expandQuietly(source, file, language))?.code : undefined;
  }
  return { rolldownOptions: { plugins: [{ name, transform }] } };
}

/** Vite gives this plugin to both of its builds. In the scan, its own plugin loads every file. */
function createEsbuildPlugin(expand: Expand, expandQuietly: Expand, directories?: boolean): EsbuildPlugin {
  async function load({ source, language, args }: Loaded, using: Expand): Promise<{ contents: string } | undefined> {
    const file = args.path.replace(/\?.*/, "");
    const expansion = isScript(language) ? await using(withoutBom(source), file, language) : undefined;
    return expansion && { contents: expansion.code };
  }
  function setup(build: PluginBuild): void {
    const scanner = build.initialOptions.plugins?.find((plugin) => plugin.name === "vite:dep-scan");
    if (scanner) {
      interceptSetup(scanner, (theirs) =>
        expandingLoads(theirs, async (file, result) => ({ ...result, ...(await load(file, expandQuietly)) })),
      );
      return;
    }
    // A package may have a glob over its own files.
    loadFiles(build, { directories }, async (file) => {
      const expanded = await load(file, expand);
      return expanded && { ...expanded, loader: "default" };
    });
  }
  return { name, setup };
}
