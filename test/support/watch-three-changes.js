// Usage: node watch-three-changes.js <{ bundler, inWorker } as JSON>
// Watches the working folder, adds three files in turn, and prints the bundle's value at the start and after each.
const fs = require("node:fs");
const path = require("node:path");

const { bundler, inWorker } = JSON.parse(process.argv[2]);
const here = (name) => path.resolve(name);
const alias = { ui: [here("one"), here("two")] };
const threads = inWorker ? [{ loader: "thread-loader", options: { workers: 1 } }] : [];
// Under webpack, a worker is shown no configuration, so further targets must come by the option.
const options = inWorker && bundler === "webpack" ? { resolve: { alias } } : {};
const ours = { loader: require.resolve("../../dist/index.js"), options };
const compiler = (require(bundler).rspack ?? require(bundler))({
  mode: "development",
  devtool: false,
  target: "node",
  entry: "./index.js",
  resolve: { alias },
  output: { library: { type: "commonjs2" } },
  resolveLoader: { modules: [path.join(__dirname, "../node_modules")] },
  module: {
    rules: [
      { test: /\.js$/, use: [...threads, ours] },
      { test: /\.scss$/, type: "asset/source", use: [...threads, "sass-loader", ours] },
    ],
  },
});

const pending = ["two/c.js", "c/2.scss", "new/d.js"];
let awaited = "";

function add(name) {
  fs.mkdirSync(path.dirname(name), { recursive: true });
  fs.writeFileSync(name, name.endsWith(".scss") ? `.x { from: "${name}" }` : `export default "${name}";`);
}

compiler.watch({ aggregateTimeout: 10 }, (error, stats) => {
  if (error || stats.hasErrors() || stats.hasWarnings()) {
    console.error(error || stats.toString());
    process.exit(1);
  }
  globalThis.log = [];
  delete require.cache[here("dist/main.js")];
  const seen = JSON.stringify(require(here("dist/main.js")).default);
  if (!seen.includes(awaited)) return;
  console.log(seen);
  if (pending.length === 0) process.exit(0);
  awaited = pending.shift();
  setTimeout(add, 500, awaited);
});
