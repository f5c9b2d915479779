import { createProject, LOADER, modules, type Project } from "../support/project";

/** Runs `steps` in a process of its own, as Rspack is an ES module. */
function withRspack(project: Project, config: string, steps: string) {
  const script = `
    const fs = require("node:fs"), { setTimeout: sleep } = require("node:timers/promises");
    const compiler = () => require("@rspack/core").rspack({ mode: "development", devtool: false, entry: "./index.js", target: "node",
      module: { rules: [{ test: /\\.js$/, loader: ${JSON.stringify(LOADER)} }] }, output: { path: __dirname + "/../out" }, ...${config} });
    const run = () => { const log = []; new Function("log", fs.readFileSync("../out/main.js", "utf8"))(log); return log; };
    const add = (name) => fs.writeFileSync(name, "log.push(" + JSON.stringify(name) + ")");
    const build = (it = compiler()) => new Promise((done) => it.run(() => it.close(done)));
    let builds = 0;
    const watch = () => compiler().watch({ aggregateTimeout: 10 }, () => builds++);
    /** Waits for a second with no build, ten times at the most. */
    const settles = async () => { for (let tries = 0, seen; tries < 10; tries++) { seen = builds; await sleep(1000); if (seen > 0 && seen === builds) return true; } return false; };
    (async () => { ${steps} })().then((it) => { console.log(JSON.stringify(it)); process.exit(); });`;
  const { stdout, stderr } = project.write({ "run.cjs": script }).install("@rspack/core").backdate().node("run.cjs");
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

const PERSISTENT = '{ cache: { type: "persistent", storage: { type: "filesystem", directory: "cache" } } }';

describe("a file added to a workspace package", () => {
  const workspace = (pattern: string) =>
    createProject({
      ...modules("packages/kit/m/a.js"),
      "packages/kit/package.json": '{ "name": "kit", "version": "1.0.0" }',
      "index.js": `import "${pattern}";`,
    }).link("node_modules/kit", "packages/kit");

  test("starts a rebuild", () => {
    const steps = 'watch(); await settles(); add("packages/kit/m/b.js"); await settles(); return run();';
    expect(withRspack(workspace("kit/m/*.js"), "{}", steps)).toEqual(["packages/kit/m/a.js", "packages/kit/m/b.js"]);
  });

  test("so does its base", () => {
    const steps =
      'watch(); await settles(); fs.mkdirSync("packages/kit/n"); add("packages/kit/n/b.js"); await settles(); return run();';
    expect(withRspack(workspace("kit/n/*.js"), "{}", steps)).toEqual(["packages/kit/n/b.js"]);
  });

  test("renews the persistent cache", () => {
    const steps = 'await build(); add("packages/kit/m/b.js"); await build(); return run();';
    expect(withRspack(workspace("kit/m/*.js"), PERSISTENT, steps)).toEqual([
      "packages/kit/m/a.js",
      "packages/kit/m/b.js",
    ]);
  });
});

test("the persistent cache below a base starts no endless rebuild", () => {
  const project = createProject({ ...modules("a.js"), "index.js": 'import "./**/*.js";' });
  const steps = 'watch(); await settles(); add("b.js"); return [await settles(), run(), fs.existsSync("cache")];';
  expect(withRspack(project, PERSISTENT, steps)).toEqual([true, ["a.js", "b.js"], true]);
});
