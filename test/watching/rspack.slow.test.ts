import fs from "node:fs";
import fc from "fast-check";
import { buildInProcess, projectOf, watchInProcess } from "../support/bundler";
import { applyChange } from "../support/changes";
import { capturing, print } from "../support/print";
import { createProject, LOADER, modules, sheets, sheetsIn, type Files, type Project } from "../support/project";
import { runs } from "../support/seed";
import { eventually, settled } from "../support/watch";

/** Runs `steps` in a process of its own, as Rspack is an ES module. */
function withRspack(project: Project, config: object, steps: string) {
  const script = `
    const fs = require("node:fs"), { setTimeout: sleep } = require("node:timers/promises");
    const compiler = () => require("@rspack/core").rspack({ mode: "development", devtool: false, entry: "./index.js", target: "node",
      module: { rules: [{ test: /\\.js$/, loader: ${JSON.stringify(LOADER)} }] }, output: { path: __dirname + "/../out" }, ...${print(config)} });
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

const cachedIn = (directory: string) => ({ cache: { type: "persistent", storage: { type: "filesystem", directory } } });
const PERSISTENT = cachedIn("cache");

describe("a file added to a workspace package", () => {
  const workspace = (pattern: string) =>
    createProject({
      ...modules("packages/kit/m/a.js"),
      "packages/kit/package.json": '{ "name": "kit", "version": "1.0.0" }',
      "index.js": `import "${pattern}";`,
    }).link("node_modules/kit", "packages/kit");

  test("starts a rebuild", () => {
    const steps = 'watch(); await settles(); add("packages/kit/m/b.js"); await settles(); return run();';
    expect(withRspack(workspace("kit/m/*.js"), {}, steps)).toEqual(["packages/kit/m/a.js", "packages/kit/m/b.js"]);
  });

  test("so does its base", () => {
    const steps =
      'watch(); await settles(); fs.mkdirSync("packages/kit/n"); add("packages/kit/n/b.js"); await settles(); return run();';
    expect(withRspack(workspace("kit/n/*.js"), {}, steps)).toEqual(["packages/kit/n/b.js"]);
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

describe.each([
  ["this loader", true],
  ["no loader", false],
])("with experiments.newCache, and %s cached", (_, cache) => {
  const config = (cacheSettings: object | boolean) => ({
    entry: "./index.js",
    cache: cacheSettings,
    experiments: { newCache: true },
    module: { rules: [{ test: /\.js$/, use: { loader: LOADER, cache } }] },
  });
  const files = { ...modules("m/a.js"), "index.js": 'import "./m/*.js";' };

  test("a watcher sees each new file", async () => {
    const project = projectOf(files, config(true));
    const watched = await watchInProcess(project, "@rspack/core");
    for (const name of ["m/b.js", "m/c.js"]) {
      await settled(watched);
      project.write(modules(name));
      await eventually(() => expect(watched.latest().modules).toContain(name), 8000);
      // The importer is built again with the same text, which the cache may answer for.
      await settled(watched);
      project.write({ "index.js": files["index.js"] });
    }
  });

  test("a save with the same text does not end the error about output", async () => {
    const base = config(true);
    const project = projectOf(
      files,
      capturing({ base }, ({ here }) => ({ ...base, output: { path: here("m"), filename: "a.js" } })),
    );
    const watched = await watchInProcess(project, "@rspack/core");
    await settled(watched);
    const { length } = watched.builds;
    project.write({ "index.js": files["index.js"] });
    await eventually(() => expect(watched.builds.length).toBeGreaterThan(length));
    await settled(watched);
    expect(project.read("m/a.js")).toBe(files["m/a.js"]);
    expect(watched.latest().errors).toEqual([expect.stringContaining("would overwrite")]);
  });

  test("the next build sees a new file", async () => {
    const project = projectOf(files, config({ type: "persistent" }));
    await buildInProcess(project, "@rspack/core");
    project.write(modules("m/b.js"));
    expect((await buildInProcess(project, "@rspack/core")).modules).toContain("m/b.js");
  });
});

test("a save right after the rebuild that follows a folder's being made anew is built", async () => {
  const project = projectOf({ "m/x/a.js": "", "index.js": 'import "./m/**/*.js";' }, ({ fs }) => {
    function save() {
      const isNew = fs.existsSync("m/x/b.js") && !fs.readFileSync("m/x/b.js", "utf8");
      if (isNew) fs.writeFileSync("m/x/b.js", "console.log('saved');");
    }
    return { entry: "./index.js", plugins: [(it) => it.hooks.afterDone.tap("test", save)] };
  });
  const watched = await watchInProcess(project, "@rspack/core");
  await settled(watched);
  project.remove("m/x");
  project.write({ "m/x/a.js": "", "m/x/b.js": "" });
  await eventually(() => expect(project.read("dist/main.js")).toContain("saved"), 8000);
});

test("list and types read a config with a persistent cache, and pass over its folder", () => {
  const config = { ...cachedIn("m/cache"), module: { rules: [{ test: /\.js$/, loader: "glob-import-loader" }] } };
  const project = createProject({
    ...modules("m/a.js", "m/cache/stored.js"),
    "index.js": 'import all from "./m/**/*.js";',
    "rspack.config.js": `module.exports = ${print(config)};`,
  }).use();
  const listed = project.cli("list", "index.js", "--json");
  expect(listed).toMatchObject({ status: 0, stderr: "" });
  expect(JSON.parse(listed.stdout)[0].matches).toMatchObject([{ key: "a" }]);
  expect(project.cli("types")).toMatchObject({ status: 0, stderr: "" });
  expect(project.read("glob-imports.d.ts")).toContain("./m/a.js");
});

describe("the edit loop", () => {
  const INDEX = 'import "./main.scss"; import "./m/**/*.js"; import "./m/[xz]";';
  function config({ fs, here, out, Extract, styles }) {
    // While the file is there, a build does not end.
    async function hold() {
      if (fs.existsSync("../hold")) fs.writeFileSync("../hold", "held");
      while (fs.existsSync("../hold")) await new Promise((done) => setTimeout(done, 10));
    }
    const rule = { test: /\.(js|scss)$/, enforce: "pre", loader: "glob-import-loader", options: { empty: "ignore" } };
    return {
      entry: "./index.js",
      output: { path: here(`../${out}`) },
      plugins: [new Extract(), (it) => it.hooks.afterCompile.tapPromise("test", hold)],
      module: { rules: [rule, styles] },
    };
  }
  const files = {
    ...modules("m/a.js"),
    ...sheets("m/a.scss"),
    "index.js": INDEX,
    "main.scss": '@use "p";',
    "_p.scss": '@use "m/**/*";',
  };
  const start = () => projectOf(files, config);

  test("an importer is built again only when its list changes", async () => {
    const project = start();
    const watched = await watchInProcess(project, "@rspack/core", { out: "watched" });
    await settled(watched);
    async function built(files: Files) {
      const { length } = watched.builds;
      project.write(files);
      await eventually(() => expect(watched.builds.length).toBeGreaterThan(length));
      await settled(watched);
      return [...new Set(watched.builds.slice(length).flatMap((it) => it.built))].filter((it) =>
        /^(index|main)/.test(it),
      );
    }
    expect(await built({ "m/a.js": "// edited" })).toEqual([]);
    expect(await built(modules("m/b.js"))).toEqual(["index.js"]);
    expect(await built(sheets("m/b.scss"))).toEqual(["main.scss"]);
  });

  const stem = fc.constantFrom("m/a", "m/b", "m/x/a", "m/x/index", "m/x/y/c", "m/z/index");
  const change = fc.record({
    kind: fc.constantFrom("add", "add", "rename", "remove", "edit", "remake"),
    from: stem,
    to: stem,
    isBroken: fc.boolean(),
    isDuringBuild: fc.boolean(),
  });

  test.each(
    fc.sample(fc.array(change, { minLength: 7, maxLength: 7 }), { ...runs(3), unbiased: true }).map((it) => [it]),
  )("after any changes, a watched build equals a cold one: story %#", async (changes) => {
    const project = start();
    const watched = await watchInProcess(project, "@rspack/core", { out: "watched" });
    const contentOf = (out: string) => {
      const log: string[] = [];
      new Function("log", project.read(`../${out}/main.js`))(log);
      return [
        log,
        fs.existsSync(project.path(`../${out}/main.css`)) ? sheetsIn(project.read(`../${out}/main.css`)) : [],
      ];
    };
    for (const [step, { isBroken, isDuringBuild, ...change }] of changes.entries()) {
      if (isBroken) {
        project.write({ "main.scss": '@use "p"; a { b: $none }' });
        await eventually(() => expect(watched.latest().errors).not.toEqual([]));
      }
      if (isDuringBuild) {
        project.write({ "../hold": "", "index.js": `${INDEX} // ${step}` });
        await eventually(() => expect(project.read("../hold")).toBe("held"));
      }
      applyChange(project, change);
      if (isDuringBuild) project.remove("../hold");
      if (isBroken) project.write({ "main.scss": '@use "p";' });
      expect((await buildInProcess(project, "@rspack/core", { out: "cold" })).errors).toEqual([]);
      await eventually(() =>
        expect([changes, step, watched.latest().errors, contentOf("watched")]).toEqual([
          changes,
          step,
          [],
          contentOf("cold"),
        ]),
      );
    }
  });
});
