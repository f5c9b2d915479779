// Times a webpack build in a fresh process. It takes a job as JSON, and prints the result as JSON.
const fs = require("node:fs");
const path = require("node:path");
const { setTimeout: sleep } = require("node:timers/promises");
const webpack = require("webpack");
const drop = require("./loaders/drop.js");
const { median } = require("./statistics.js");

const { config, test, use, edit, watch } = JSON.parse(process.argv[2]);
const rules = use ? [{ test: new RegExp(test), use }] : [];
const options = { mode: "development", devtool: false, cache: false, ...config, module: { rules } };

function check(error, stats) {
  if (error || stats.hasErrors()) throw error ?? new Error(stats.toString("errors-only"));
}

async function timeBuild() {
  const start = performance.now();
  const compiler = webpack(options);
  const [error, stats] = await new Promise((done) => {
    const report = (...result) => done(result);
    return watch ? compiler.watch({}, report) : compiler.run(report);
  });
  const ms = performance.now() - start;
  check(error, stats);
  if (watch) await new Promise((done) => compiler.watching.close(done));
  await new Promise((done) => compiler.close(done));
  return { ms, stats };
}

/** The median of several rebuilds, each from the watcher's call to the end of the build. */
async function timeRebuilds() {
  const compiler = webpack(options);
  let start, settle;
  compiler.hooks.watchRun.tap("bench", () => void (start = performance.now()));
  const next = () => new Promise((done) => (settle = done));
  const watching = compiler.watch({ aggregateTimeout: 20 }, (error, stats) => {
    check(error, stats);
    settle({ ms: performance.now() - start, stats });
  });
  await next();

  const file = path.join(config.context, edit);
  const { mtime } = fs.statSync(file);
  const original = fs.readFileSync(file);
  const rebuilds = [];
  for (let count = 0; count < 7; count++) {
    await sleep(400);
    fs.writeFileSync(file, `export default "edit ${count}";\n`);
    rebuilds.push(await next());
    const bundle = fs.readFileSync(path.join(config.output.path, "main.js"), "utf8");
    if (!bundle.includes(`"edit ${count}"`)) throw new Error("A rebuild missed the edit.");
  }
  await new Promise((done) => watching.close(() => compiler.close(done)));
  fs.writeFileSync(file, original);
  fs.utimesSync(file, mtime, mtime);
  return { ms: median(rebuilds.map(({ ms }) => ms)), stats: rebuilds.at(-1).stats };
}

(edit ? timeRebuilds() : timeBuild()).then(({ ms, stats }) => {
  const megabytes = process.resourceUsage().maxRSS / 1024;
  const modules = [...stats.compilation.modules].filter(({ resource = "" }) => /\.(?:js|scss)$/.test(resource));
  console.log(
    JSON.stringify({
      ms,
      megabytes,
      modules: modules.length,
      imports: drop.dropped.join("").match(/\bimport \* as /g)?.length ?? 0,
      dropped: drop.dropped.at(-1)?.length ?? 0,
      loadedParser: Object.keys(require.cache).some((file) => /@babel.parser/.test(file)),
    }),
  );
});
