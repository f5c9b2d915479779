// Builds the layout.json of its folder, for `buildInProcess()`.
const path = require("node:path");
const { loader, isEntry, pattern, name, folder, filenames, clean, ignore, hasSourceMap } = require("./layout.json");
const { GlobEntryPlugin } = require(loader);

module.exports = ({ mode = "production", cached, isRspack, inWorker } = {}) => ({
  mode,
  devtool: hasSourceMap ? "source-map" : false,
  entry: { [name]: isEntry ? pattern : "./index.js" },
  output: {
    path: path.join(__dirname, folder),
    filename: filenames[mode].replace("[hash]", "[contenthash:8]"),
    ...(clean && { clean }),
  },
  optimization: { minimize: false, concatenateModules: false },
  ...(cached && { cache: { type: isRspack ? "persistent" : "filesystem" } }),
  module: {
    rules: isEntry
      ? []
      : [{ test: /\.js$/, use: [...(inWorker ? ["thread-loader"] : []), { loader, options: { ignore } }] }],
  },
  plugins: isEntry ? [new GlobEntryPlugin({ ignore })] : [],
});
