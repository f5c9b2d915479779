// Usage: node build.js <file of projects as JSON>
// Builds each project in the working folder, with the package that is installed there. Writes seen.json.
const fs = require("node:fs");
const path = require("node:path");
const { buildWithVite, buildWithWebpack } = require("./bundlers.js");
const OPTIONS = require("./options.js");

const home = process.cwd();

/** A value as plain data. A function is a lazy file, so it is called. */
async function toData(given) {
  const value = await given;
  if (typeof value === "function") return { called: await toData(value()) };
  if (typeof value !== "object" || value === null) return value ?? String(value);
  const entries = [];
  for (const key of Object.keys(value)) entries.push([key, await toData(value[key])]);
  return Array.isArray(value) ? entries.map(([, it]) => it) : { entries };
}

function writeProject({ files, link }, dir) {
  for (const name of [...Object.keys(files), ...(link ? [link[0]] : [])]) {
    fs.mkdirSync(path.dirname(path.join(dir, name)), { recursive: true });
  }
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(dir, name), text);
  if (link) fs.symlinkSync(link[1], path.join(dir, link[0]));
}

async function observe(project, dir) {
  const { settings, modes, reinstalls } = project;
  const compile = settings.bundler === "vite" ? buildWithVite : buildWithWebpack;
  const seen = { errors: [], warnings: [] };
  let options = OPTIONS[settings.options];
  let built;
  writeProject(project, dir);
  process.chdir(dir);
  for (const mode of modes) {
    if (built && reinstalls) {
      fs.rmSync(path.join(dir, "node_modules"), { recursive: true, force: true });
      writeProject(project, dir);
    }
    built = await compile({ ...settings, dir, mode, options });
    // As the changelog says, a build that is refused for its output gets the `ignore` from the error.
    const advice = /\bignore: (\[.*\])$/m.exec(built.errors[0])?.[1];
    if (advice) {
      seen.neededIgnore = true;
      options = { ...options, ignore: JSON.parse(advice) };
      built = await compile({ ...settings, dir, mode, options });
    }
    seen.errors.push(...built.errors);
    seen.warnings.push(...built.warnings);
  }
  if (seen.errors.length > 0) return seen;
  globalThis.log = [];
  const values = await toData(require(built.main));
  const modules = [...new Set(built.files.filter((it) => it.startsWith(dir)))].sort();
  return { ...seen, modules, values, log: globalThis.log };
}

(async () => {
  const all = [];
  for (const [index, project] of require(process.argv[2]).entries()) {
    const dir = path.join(home, `p${index}`);
    const seen = await observe(project, dir).catch((error) => ({ errors: [String(error)], warnings: [] }));
    all.push(JSON.stringify(seen).replaceAll(`${dir}/`, "").replaceAll(home, ""));
  }
  fs.writeFileSync(path.join(home, "seen.json"), `[${all}]`);
  // thread-loader's workers would keep the process alive.
  process.exit();
})();
