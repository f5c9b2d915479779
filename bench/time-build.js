// Times a webpack build in a fresh process. It reads a job as JSON, and prints the result as JSON.
const fs = require("node:fs");
const path = require("node:path");
const { setTimeout: sleep } = require("node:timers/promises");
const drop = require("./loaders/drop.js");
const { median } = require("./statistics.js");

const {
  config,
  test,
  use,
  rules: more = [],
  edit,
  add,
  watch,
  warmUp,
  idle,
  entryPlugin,
  entryOptions,
  bundler = "webpack",
} = JSON.parse(fs.readFileSync(0, "utf8"));
const loaded = require(require.resolve(bundler, { paths: [path.join(__dirname, "../test")] }));
const webpack = loaded.rspack ?? loaded;
const rules = [...(use ? [{ test, use }] : []), ...more].map((rule) => ({ ...rule, test: new RegExp(rule.test) }));
const options = { mode: "development", devtool: false, cache: false, ...config, module: { rules } };

// Webpack's default. That of Rspack is 5.
const AGGREGATE_TIMEOUT = Number(process.env.AGGREGATE_TIMEOUT ?? 20);

function check(error, stats) {
  if (error || stats.hasErrors()) throw error ?? new Error(stats.toString("errors-only"));
}

const countModules = ({ compilation }) =>
  [...compilation.modules].filter(({ resource = "" }) => /\.(?:js|scss)$/.test(resource)).length;

/**
 * Webpack loads its own code during a first build, which takes ten times as long as a small project's globs and varies
 * by more than they take. So that happens before the clock starts, in a build that runs none of the contenders.
 */
function loadWebpack() {
  const empty = require.resolve("./loaders/empty.js");
  const compiler = webpack({ ...options, context: warmUp, entry: "./index.js", module: { rules: [{ use: empty }] } });
  return new Promise((done) => {
    compiler.run((error, stats) => {
      check(error, stats);
      compiler.close(done);
    });
  });
}

async function timeBuild() {
  if (warmUp) await loadWebpack();
  const start = performance.now();
  const plugins = entryPlugin ? [new (require(entryPlugin).GlobEntryPlugin)(entryOptions)] : [];
  const compiler = webpack({ ...options, plugins });
  const [error, stats] = await new Promise((done) => {
    const report = (...result) => done(result);
    return watch ? compiler.watch({}, report) : compiler.run(report);
  });
  const ms = performance.now() - start;
  check(error, stats);
  const modules = countModules(stats);
  const watching = idle && (await measureIdle());
  if (watch) await new Promise((done) => compiler.watching.close(done));
  await new Promise((done) => compiler.close(done));
  return { ms, modules, ...watching };
}

/** A watcher reads its folders after the build has ended. */
async function measureIdle() {
  const spend = async () => {
    const before = process.cpuUsage();
    await sleep(2000);
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1000;
  };
  return { startMs: await spend(), idleMs: await spend() };
}

/** The median of several rebuilds, each from the change to the end of the build, less the watcher's wait. */
async function timeRebuilds() {
  const compiler = webpack(options);
  let start, settle;
  const next = () => new Promise((done) => (settle = done));
  const watching = compiler.watch({ aggregateTimeout: AGGREGATE_TIMEOUT }, (error, stats) => {
    check(error, stats);
    settle({ ms: performance.now() - start - AGGREGATE_TIMEOUT, stats });
  });
  await next();

  const file = path.join(config.context, edit ?? add.list);
  const { mtime } = fs.statSync(file);
  const original = fs.readFileSync(file, "utf8");
  const added = [];
  const rebuilds = [];
  for (let count = 0; count < 7; count++) {
    await sleep(400);
    const text = `console.log("edit ${count}");\n`;
    if (add) {
      added.push(`./${add.folder}/new${count}.js`);
      fs.writeFileSync(path.join(config.context, added.at(-1)), text);
      if (add.byHand) fs.writeFileSync(file, original + added.map((it) => `import "${it}";\n`).join(""));
    } else fs.writeFileSync(file, text);
    start = performance.now();
    rebuilds.push(await next());
    const bundle = fs.readFileSync(path.join(config.output.path, "main.js"), "utf8");
    if (!bundle.includes(`"edit ${count}"`)) throw new Error("A rebuild missed the edit.");
  }
  const modules = countModules(rebuilds.at(-1).stats);
  await new Promise((done) => watching.close(() => compiler.close(done)));
  for (const name of added) fs.rmSync(path.join(config.context, name));
  fs.writeFileSync(file, original);
  for (const it of [file, path.join(config.context, add?.folder ?? ".")]) fs.utimesSync(it, mtime, mtime);
  return { ms: median(rebuilds.map(({ ms }) => ms)), modules };
}

(edit || add ? timeRebuilds() : timeBuild()).then((result) => {
  const megabytes = process.resourceUsage().maxRSS / 1024;
  console.log(
    JSON.stringify({
      ...result,
      megabytes,
      imports: drop.dropped.join("").match(/\bimport \* as |@import ["'](?![^"']*\*)/g)?.length ?? 0,
      dropped: drop.dropped.at(-1)?.length ?? 0,
      loadedParser: Object.keys(require.cache).some((file) => /@babel.parser/.test(file)),
    }),
  );
});
