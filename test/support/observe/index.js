// Runs builds in a process of their own, where Rspack and ES modules load and Sass's processes can be counted.
// It takes a file that exports them, and prints what a user could tell them apart by.
const childProcess = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");

let processes = 0;
const { spawn } = childProcess;
childProcess.spawn = (...args) => (processes++, spawn(...args));

let printed = "";
process.stderr.write = (text) => Boolean((printed += text));

// Rspack blames the first of a run of loaders, whichever of them failed.
const comparable = (message) => message.replace(/× Module build failed \(from .*\)/, "× Module build failed");

// Where `sass` prints a warning itself under the legacy API, it underlines the invisible mark of a detour too.
const withoutDetours = (text) => text.replace(/\u2060(.*\n.*)\^/g, "$1");

async function observe({ bundler, config, files }) {
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(config.context, name), text);
  process.chdir(config.context);
  [processes, printed] = [0, ""];
  const compiler = bundler({
    mode: "none",
    target: "node",
    cache: false,
    resolveLoader: { modules: [path.join(__dirname, "../../node_modules")] },
    ...config,
  });
  const stats = await new Promise((done, fail) => compiler.run((error, it) => (error ? fail(error) : done(it))));
  const { errors, warnings } = stats.toJson({ all: false, errors: true, warnings: true });
  const { fileDependencies, contextDependencies, missingDependencies } = stats.compilation;
  const watched = [fileDependencies, contextDependencies, missingDependencies].map((paths) =>
    [...paths].filter((it) => it.startsWith(config.context)).sort(),
  );
  await new Promise((done) => compiler.close(done));

  const log = [];
  if (errors.length === 0) {
    const bundle = fs.readFileSync(path.join(config.context, "dist/main.js"), "utf8");
    new Function("log", "require", bundle)(log, (name) => log.push(`external ${name}`));
  }
  const messagesOf = (list) => list.map(({ message }) => comparable(message)).sort();
  return {
    log,
    errors: messagesOf(errors),
    warnings: messagesOf(warnings),
    printed: withoutDetours(printed),
    processes,
    watched,
  };
}

(async () => {
  const observations = [];
  for (const build of require(process.argv[2])) observations.push(await observe(build));
  console.log(JSON.stringify(observations));
})().catch((error) => console.log(error.stack));
