/* Vite's scan for packages to pre-bundle runs none of its plugins, and would take a glob for a missing package. */

import { basename, join } from "node:path";
import type { Plugin as EsbuildPlugin } from "esbuild";
import type { UserConfig } from "vite" with { "resolution-mode": "import" };
import { getLanguage, isScript, type Language } from "../../model/language";
import type { Expansion } from "../../pipeline/expand";
import { isGlob, quoteScriptString } from "../../pipeline/syntax";

/** Expands a script with no warnings or errors, since the plugin's real transform reports them. */
type Expand = (source: string, file: string, language: Language) => Promise<Expansion | undefined>;

const name = "glob-import-loader:scan";

export function configureScan(expand: Expand, usesRolldown: boolean): UserConfig["optimizeDeps"] {
  if (!usesRolldown) return { esbuildOptions: { plugins: [createEsbuildPlugin(expand)] } };
  async function transform(source: string, id: string): Promise<string | undefined> {
    // An id with `virtual-module:` is a script that the scan took from a component or an HTML page.
    const file = id.replace(/^\0?virtual-module:|\?.*/g, "");
    const language = id.includes("virtual-module:") ? "js" : getLanguage(file);
    return language && isScript(language) ? (await expand(source, file, language))?.code : undefined;
  }
  return { rolldownOptions: { plugins: [{ name, transform }] } };
}

/** esbuild lets one plugin load a file, and that must be Vite's. So a glob becomes a module that imports its matches. */
function createEsbuildPlugin(expand: Expand): EsbuildPlugin {
  return {
    name,
    setup(build) {
      // Vite gives these plugins also to the build that pre-bundles the packages, where a made-up module would be
      // wrong.
      if (!build.initialOptions.plugins?.some((it) => it.name === "vite:dep-scan")) return;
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
