/* Vite's scan for packages, and the build that pre-bundles them, run none of its plugins. They would fail on a glob. */

import { readFile } from "node:fs/promises";
import { basename, join } from "node:path";
import type { Plugin as EsbuildPlugin, PluginBuild } from "esbuild";
import type { UserConfig } from "vite" with { "resolution-mode": "import" };
import { getLanguage, isScript, withoutBom, type Language } from "../../model/language";
import type { Expansion } from "../../pipeline/expand";
import { isGlob, quoteScriptString } from "../../pipeline/syntax";

/** Expands a script with no warnings. */
type Expand = (source: string, file: string, language: Language) => Promise<Expansion | undefined>;

const name = "glob-import-loader:scan";

export function configureScan(expand: Expand, usesRolldown: boolean): UserConfig["optimizeDeps"] {
  // The plugin's real transform reports the mistakes of the project's own files.
  const expandQuietly: Expand = (...args) => expand(...args).catch(() => undefined);
  if (!usesRolldown) {
    return { esbuildOptions: { plugins: [createScanPlugin(expandQuietly), createPreBundlePlugin(expand)] } };
  }
  async function transform(source: string, id: string): Promise<string | undefined> {
    // An id with `virtual-module:` is a script that the scan took from a component or an HTML page.
    const file = id.replace(/^\0?virtual-module:|\?.*/g, "");
    const language = id.includes("virtual-module:") ? "js" : getLanguage(file);
    return language && isScript(language) ? (await expandQuietly(source, file, language))?.code : undefined;
  }
  return { rolldownOptions: { plugins: [{ name, transform }] } };
}

/** esbuild lets one plugin load a file, and that must be Vite's. So a glob becomes a module that imports its matches. */
function createScanPlugin(expand: Expand): EsbuildPlugin {
  return {
    name,
    setup(build) {
      if (!isScan(build)) return;
      build.onResolve({ filter: /[*?[{(]/ }, async ({ path, importer, resolveDir }) => {
        const file = join(resolveDir, basename(importer.replace(/\?.*/, "")));
        const expansion = isGlob(path) ? await expand(`import ${quoteScriptString(path)};`, file, "js") : undefined;
        if (!expansion) return undefined;
        // `module.exports` makes it CommonJS, so that esbuild accepts whatever name is imported from it.
        const imports = expansion.globs[0].members.map(({ request }) => `import(${quoteScriptString(request)});`);
        const contents = `${imports.join("")} module.exports = {};`;
        return {
          path: `${file}?glob=${Buffer.from(path).toString("hex")}`,
          namespace: name,
          pluginData: { contents, resolveDir },
        };
      });
      build.onLoad({ filter: /./, namespace: name }, ({ pluginData }) => pluginData);
    },
  };
}

/** For a package with a glob over its own files. */
function createPreBundlePlugin(expand: Expand): EsbuildPlugin {
  return {
    name: "glob-import-loader:pre-bundle",
    setup(build) {
      if (isScan(build)) return;
      build.onLoad({ filter: /\.[cm]?[jt]sx?$/, namespace: "file" }, async ({ path }) => {
        const source = withoutBom(await readFile(path, "utf8"));
        const expansion = await expand(source, path, getLanguage(path)!);
        return expansion && { contents: expansion.code, loader: "default" };
      });
    },
  };
}

/** Vite gives the same plugins to both of its builds. */
function isScan(build: PluginBuild): boolean {
  return build.initialOptions.plugins?.some((it) => it.name === "vite:dep-scan") ?? false;
}
