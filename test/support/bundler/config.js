// What the config of each project of `projectOf()` is laid over: a development build that gives every script to the loader.
const fs = require("node:fs");
const { createRequire } = require("node:module");
const path = require("node:path");

const LOADER = require.resolve("../../../dist/index.js");
const { GlobEntryPlugin } = require(LOADER);

/** Gives the function that the project's webpack.config.js exports. */
module.exports = (folder, config) => (settings) => {
  const here = (name = "") => path.join(folder, name);
  const load = createRequire(here("webpack.config.js"));
  const { bundler = load("webpack"), isRspack, cached, byHand, mode = "development" } = settings;
  const Extract = bundler.CssExtractRspackPlugin ?? load("mini-css-extract-plugin");
  const ours = { test: /\.js$/, loader: LOADER };
  const styles = { test: /\.s?css$/, type: "javascript/auto", use: [Extract.loader, "css-loader", "sass-loader"] };
  const globs = (options) => (byHand ? () => {} : new GlobEntryPlugin(options));
  const tools = { ...settings, fs, here, load, bundler, Extract, ours, styles, globs };

  const complete = (given) => ({
    mode,
    devtool: false,
    context: here(),
    ...(cached && { cache: { type: isRspack ? "persistent" : "filesystem" } }),
    resolveLoader: { alias: { "glob-import-loader": LOADER } },
    module: { rules: [ours] },
    ...given,
  });
  const given = typeof config === "function" ? config(tools) : config;
  return Array.isArray(given) ? given.map(complete) : complete(given);
};
