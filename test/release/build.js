// Usage: node build.js <file of projects as JSON>
// Builds each project in the working folder, with the package that is installed there. Writes seen.json.
const fs = require("node:fs");
const { createRequire } = require("node:module");
const path = require("node:path");

const home = process.cwd();
const load = createRequire(path.join(home, "package.json"));

/** A value as plain data. A function is a lazy file, so it is called. */
async function toData(given) {
  const value = await given;
  if (typeof value === "function") return { called: await toData(value()) };
  if (typeof value !== "object" || value === null) return value ?? String(value);
  const entries = [];
  for (const key of Object.keys(value)) entries.push([key, await toData(value[key])]);
  return Array.isArray(value) ? entries.map(([, it]) => it) : { entries };
}

function compile(bundler, config) {
  const compiler = (load(bundler).rspack ?? load(bundler))(config);
  return new Promise((done, fail) => {
    process.removeAllListeners("uncaughtException").on("uncaughtException", fail);
    // A build whose worker has died never ends.
    setTimeout(() => fail(new Error("The build did not end.")), 60_000);
    compiler.run((error, stats) => {
      if (error) return fail(error);
      const { errors, warnings, entrypoints } = stats.toJson({
        all: false,
        errors: true,
        warnings: true,
        entrypoints: true,
      });
      const files = [...stats.compilation.modules].flatMap((it) => it.resource ?? it.nameForCondition() ?? []);
      compiler.close(() => done({ errors, warnings, files, main: entrypoints.main.assets[0]?.name }));
    });
  });
}

async function observe({ files, link, bundler, builds }, dir) {
  const place = (name) => (fs.mkdirSync(path.dirname(path.join(dir, name)), { recursive: true }), path.join(dir, name));
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(place(name), text);
  if (link) fs.symlinkSync(link[1], place(link[0]));
  process.chdir(dir);
  const config = load(place("webpack.config.js"));
  const { ours } = config.module.rules;
  const seen = { errors: [], warnings: [] };
  let built;
  for (let round = 0; round < builds; round++) {
    built = await compile(bundler, config);
    // As the changelog says, a build that is refused for its output gets the `ignore` from the error.
    const advice = /\bignore: (\[.*\])$/m.exec(built.errors[0]?.message)?.[1];
    if (advice && !seen.neededIgnore) {
      seen.neededIgnore = true;
      ours.options = { ...ours.options, ignore: JSON.parse(advice) };
      built = await compile(bundler, config);
    }
    for (const kind of ["errors", "warnings"]) seen[kind].push(...built[kind].map((it) => it.message));
  }
  if (seen.errors.length > 0) return seen;
  const log = (globalThis.log = []);
  const values = await toData(load(path.join(config.output.path, built.main)));
  return { ...seen, modules: [...new Set(built.files.filter((it) => it.startsWith(dir)))].sort(), values, log };
}

(async () => {
  const all = [];
  for (const [index, project] of load(process.argv[2]).entries()) {
    const dir = path.join(home, `p${index}`);
    const seen = await observe(project, dir).catch((error) => ({ errors: [String(error)], warnings: [] }));
    all.push(JSON.stringify(seen).replaceAll(`${dir}/`, ""));
  }
  fs.writeFileSync(path.join(home, "seen.json"), `[${all}]`);
  // thread-loader's workers would keep the process alive.
  process.exit();
})();
