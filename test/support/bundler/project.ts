import fs from "node:fs";
import { createProject, LOADER, TOOLSETS, type Files, type Project, type Toolset } from "../project";

/**
 * A project for `buildInProcess()`. `config` is the code of a config or of an array of them, over a development build that
 * gives every script to the loader. It can use the settings of the run, `here(path)`, `Extract`, the rules `ours` and `styles`,
 * and `globs(options)` for the entry plugin.
 */
export function projectOf(files: Files, config = "{}", toolset: Toolset = "newest") {
  return (
    createProject({
      "package.json": "{}",
      "../config.js": `const fs = require("node:fs"), { GlobEntryPlugin, globEntries } = require(${JSON.stringify(LOADER)});
        __dirname += "/project";
        const here = (it = "") => require("node:path").join(__dirname, it);
        module.exports = ({ bundler = require("webpack"), isRspack, cached, byHand, mode = "development", ...settings }) => {
          const Extract = bundler.CssExtractRspackPlugin ?? require("mini-css-extract-plugin");
          const ours = { test: /\\.js$/, loader: ${JSON.stringify(LOADER)} };
          const styles = { test: /\\.s?css$/, type: "javascript/auto", use: [Extract.loader, "css-loader", "sass-loader"] };
          const globs = (options) => (byHand ? () => {} : new GlobEntryPlugin(options));
          const cache = cached ? { cache: { type: isRspack ? "persistent" : "filesystem" } } : {};
          const complete = (it) => ({ mode, devtool: false, context: here(), ...cache,
            resolveLoader: { alias: { "glob-import-loader": ours.loader } }, module: { rules: [ours] }, ...it });
          const given = ${config};
          return Array.isArray(given) ? given.map(complete) : complete(given);
        };`,
      "webpack.config.js": 'module.exports = require("../config.js");',
      ...files,
    })
      // A link to this package would lie below some bases, and a cache would take a snapshot of all that it leads to.
      .link("../node_modules", TOOLSETS[toolset])
      .backdate()
  );
}

/** The text of each file below a folder, apart from those in node_modules. */
export function contentOf(project: Project, folder = "dist"): Record<string, string> {
  const names = (fs.readdirSync(project.path(folder), { recursive: true }) as string[]).filter(
    (it) => !it.includes("node_modules") && fs.statSync(project.path(folder, it)).isFile(),
  );
  return Object.fromEntries(names.sort().map((name) => [name, project.read(`${folder}/${name}`)]));
}

/** Scripts that a production build keeps, and that have a final line break. */
export function scripts(...names: string[]): Files {
  return Object.fromEntries(names.map((it) => [it, `console.log("${it}");\nexport const name = "${it}";\n`]));
}
