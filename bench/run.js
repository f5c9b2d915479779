// Usage: npm run bench -- [--rounds 5] [benchmark …]
const { execFileSync } = require("node:child_process");
const os = require("node:os");
const { parseArgs } = require("node:util");
const benchmarks = require("./benchmarks.js");
const { withSpread } = require("./statistics.js");

const { values, positionals } = parseArgs({
  options: { rounds: { type: "string", default: "5" } },
  allowPositionals: true,
});
const rounds = Number(values.rounds);
if (!(rounds >= 1) || positionals.some((name) => !Object.hasOwn(benchmarks, name))) {
  console.error(`Usage: npm run bench -- [--rounds 5] [${Object.keys(benchmarks).join(" | ")}]`);
  process.exit(2);
}

function measure(command, job) {
  return JSON.parse(execFileSync(process.execPath, command, { input: JSON.stringify(job), encoding: "utf8" }));
}

/** Each round runs every contender once, starting with another one. */
function sample(command, jobs) {
  const names = Object.keys(jobs);
  const samples = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < names.length; turn++) {
      const name = names[(round + turn) % names.length];
      samples[name].push(measure(command, jobs[name]));
    }
  }
  return samples;
}

const webpack = require("../test/node_modules/webpack/package.json").version;
console.log(`${os.availableParallelism()} × ${os.cpus()[0].model}, Node ${process.version}, webpack ${webpack}`);
console.log(`Median (quartiles) of ${rounds} rounds`);
for (const name of positionals.length > 0 ? positionals : Object.keys(benchmarks)) {
  const { title, command = [require.resolve("./time-build.js")], jobs, figures } = benchmarks[name];
  console.log(`\n${title}`);
  for (const { label, values, digits, unit } of figures(sample(command, jobs()))) {
    console.log(`  ${label.padEnd(35)} ${withSpread(values, digits, unit)}`);
  }
}
