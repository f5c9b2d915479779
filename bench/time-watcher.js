// Measures what a watching webpack spends, in a fresh process. It reads a job as JSON, and prints the result as JSON.
const fs = require("node:fs");
const path = require("node:path");
const { setTimeout: sleep } = require("node:timers/promises");
const drop = require("./loaders/drop.js");
const { median } = require("./statistics.js");

const { config, test, use, work } = JSON.parse(fs.readFileSync(0, "utf8"));
const webpack = require(require.resolve("webpack", { paths: [path.join(__dirname, "../test")] }));
const rules = [{ test: new RegExp(test), use }];
const compiler = webpack({ mode: "development", devtool: false, ...config, module: { rules } });
const here = (name) => path.join(config.context, name);

let onBuild;
const nextBuild = () => new Promise((done) => (onBuild = done));

function getCpuTime() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** A watcher goes on working after a build has ended. */
async function waitForRest() {
  let before;
  do {
    before = getCpuTime();
    await sleep(150);
  } while (getCpuTime() - before > 5);
}

function getHeap() {
  drop.dropped.length = 0;
  global.gc();
  return process.memoryUsage().heapUsed / 2 ** 20;
}

/** The time from a write to the end of its build, and the CPU time until the watcher rests again. */
async function change(file, text) {
  const cpuBefore = getCpuTime();
  const start = performance.now();
  fs.writeFileSync(file, text);
  await nextBuild();
  const ms = performance.now() - start;
  await waitForRest();
  return { ms, cpuMs: getCpuTime() - cpuBefore };
}

/** Leaves a path as the project's next user must find it. */
function backdate(file) {
  const past = new Date(Date.now() - 60_000);
  fs.utimesSync(file, past, past);
}

async function restAndAdd() {
  const cpuBefore = getCpuTime();
  await sleep(10_000);
  const restPercent = (getCpuTime() - cpuBefore) / 100;

  const added = [0, 1, 2].map((n) => here(`files/group0/folder0/new${n}.js`));
  const changes = [];
  for (const file of added) {
    changes.push(await change(file, ""));
    if (!drop.dropped.at(-1).includes(path.basename(file))) throw new Error("A rebuild missed the new file.");
  }
  await new Promise((done) => compiler.watching.close(done));
  for (const file of added) fs.rmSync(file);
  backdate(here("files/group0/folder0"));
  return { restPercent, ms: median(changes.map((it) => it.ms)), cpuMs: median(changes.map((it) => it.cpuMs)) };
}

async function saveEach() {
  const importers = fs.readdirSync(here("importers")).map((name) => here(`importers/${name}`));
  const heapBefore = getHeap();
  const costs = [];
  for (const file of importers) {
    const { cpuMs } = await change(file, fs.readFileSync(file));
    costs.push(cpuMs);
  }
  const megabytes = getHeap() - heapBefore;
  await new Promise((done) => compiler.watching.close(done));
  importers.forEach(backdate);
  return { megabytes, firstMs: median(costs.slice(0, 7)), lastMs: median(costs.slice(-7)) };
}

async function main() {
  compiler.watch({ aggregateTimeout: 20 }, (error, stats) => {
    if (error || stats.hasErrors()) throw error ?? new Error(stats.toString("errors-only"));
    onBuild();
  });
  await nextBuild();
  await waitForRest();
  console.log(JSON.stringify(await { restAndAdd, saveEach }[work]()));
}

main();
