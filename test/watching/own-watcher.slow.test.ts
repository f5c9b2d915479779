import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { buildInProcess, projectOf, watchInProcess } from "../support/bundler";
import { capturing } from "../support/print";
import { named, type Files } from "../support/project";
import { eventually, settled } from "../support/watch";

const APP = { ...named("app/c/btn/a.js", "app/c/b.js"), "app/index.js": 'import "./c/**/*.js";' };
const appWith = (files: Files, config: (tools) => object = () => ({})) =>
  projectOf(
    { ...APP, ...files },
    capturing({ config }, (tools) => ({ entry: "./app/index.js", ...config(tools) })),
  )
    .install("glob-import-loader")
    .backdate();

type Watched = Awaited<ReturnType<typeof watchInProcess>>;
const holds = (watched: Watched, file: string) => eventually(() => expect(watched.latest().modules).toContain(file));

describe.each(["webpack", "@rspack/core"])("under %s", (bundler) => {
  test("a change that alters no list starts no rebuild, and one that the bundler sees too starts one", async () => {
    const withTracker = ({ fs }) => {
      const track = () => fs.writeFileSync("app/stats.json", String(Math.random()));
      return { plugins: [(it) => it.hooks.done.tap("test", track)] };
    };
    // Webpack depends on the folders of its modules, and takes a new name in one for a change while its watcher starts.
    const project = appWith(
      { "app/index.js": 'import "./**/*.js";', "app/c/notes.md": "", "app/stats.json": "" },
      withTracker,
    );
    const watched = await watchInProcess(project, bundler);
    await settled(watched);
    project.write({ "app/c/notes.md": "edited", "app/c/more.md": "" });
    await settled(watched);
    expect(watched.builds).toHaveLength(1);
    project.remove("app/c/b.js");
    await eventually(() => expect(watched.latest().modules).not.toContain("app/c/b.js"));
    await settled(watched);
    expect(watched.builds.map(({ errors }) => errors)).toEqual([[], []]);
  });

  test("a file that comes during a rebuild is bundled", async () => {
    const project = appWith({}, ({ fs }) => {
      function generate() {
        if (fs.existsSync("app/c/btn/x.js") && !fs.existsSync("app/c/btn/y.js")) fs.writeFileSync("app/c/btn/y.js", "");
      }
      return { plugins: [(it) => it.hooks.afterCompile.tap("test", generate)] };
    });
    const watched = await watchInProcess(project, bundler);
    project.write(named("app/c/btn/x.js"));
    await holds(watched, "app/c/btn/y.js");
  });

  test("a new file is searched for twice: by the watcher, and by the rebuild", async () => {
    const project = appWith({ "app/index.js": 'import "./c/**/*";' }, ({ ours }) => {
      function filter({ key }) {
        console.log("asked", key);
        return true;
      }
      return { module: { rules: [{ ...ours, options: { filter } }] } };
    });
    const watched = await watchInProcess(project, bundler);
    await settled(watched);
    project.write(named("app/c/btn/new.js"));
    await holds(watched, "app/c/btn/new.js");
    await settled(watched);
    expect(watched.printed().match(/asked btn\/new/g)).toHaveLength(2);
  });

  test("a folder stands for the index file that the resolver prefers, as those come and go", async () => {
    const project = appWith({ "app/index.js": 'import "./c/*";' }, () => ({
      resolve: { extensions: [".mjs", ".js"] },
    }));
    const watched = await watchInProcess(project, bundler);
    const inFolder = () => watched.latest().modules!.filter((it) => it.includes("btn"));
    for (const name of ["app/c/btn/index.js", "app/c/btn/index.mjs"]) {
      project.write(named(name));
      await eventually(() => expect(inFolder()).toEqual([name]));
    }
    project.remove("app/c/btn/index.mjs");
    await eventually(() => expect([watched.latest().errors, inFolder()]).toEqual([[], ["app/c/btn/index.js"]]));
  });

  test("changes that come within aggregateTimeout of each other make one rebuild, or none if they undo each other", async () => {
    const project = appWith({}, () => ({ watchOptions: { aggregateTimeout: 1200 } }));
    const watched = await watchInProcess(project, bundler);
    await settled(watched);
    project.write(named("app/c/brief.js"));
    await sleep(400);
    project.remove("app/c/brief.js");
    await sleep(2000);
    expect(watched.builds).toHaveLength(1);
    for (const step of [1, 2, 3, 4]) {
      project.write(named(`app/c/new${step}.js`));
      await sleep(400);
    }
    await eventually(() => expect(watched.builds.length).toBeGreaterThan(1));
    expect(watched.builds[1].modules).toContain("app/c/new4.js");
  });

  test("a plugin that watches the base too hears of each change", async () => {
    const project = appWith({}, ({ here }) => {
      function watchBase(compiler) {
        compiler.hooks.afterCompile.tap("test", ({ contextDependencies }) => {
          contextDependencies.add(here("app/c"));
        });
        compiler.hooks.compile.tap("test", () => {
          if (compiler.modifiedFiles?.has(here("app/c"))) console.log("heard");
        });
      }
      return { plugins: [watchBase] };
    });
    const watched = await watchInProcess(project, bundler);
    await settled(watched);
    project.write({ "app/c/notes.md": "" });
    await eventually(() => expect(watched.printed()).toContain("heard"));
  });

  test("two copies of the loader both see a new file", async () => {
    const project = appWith(
      { "app/index.js": 'import "./c/*.js"; import "./other.js";', "app/other.js": 'import "./c/*.js?other";' },
      () => ({
        module: {
          rules: [
            { test: /index/, loader: "glob-import-loader" },
            { test: /other/, loader: "./copy/dist/index.js" },
          ],
        },
      }),
    );
    fs.cpSync(project.path("node_modules/glob-import-loader/dist"), project.path("copy/dist"), { recursive: true });
    const watched = await watchInProcess(
      project.link("copy/node_modules", "node_modules/glob-import-loader/node_modules").backdate(),
      bundler,
    );
    project.write(named("app/c/new.js"));
    await eventually(() =>
      expect(project.read("dist/main.js").match(/^\W*"\.\/app\/c\/new\.js[?\w]*"/gm)).toHaveLength(2),
    );
    expect(watched.latest().errors).toEqual([]);
  });

  test("a suspended watcher builds nothing until it resumes, and an ignored folder starts nothing", async () => {
    const project = appWith({}, () => ({ watchOptions: { ignored: "**/btn" } }));
    const watched = await watchInProcess(project, bundler);
    await settled(watched);
    project.write(named("app/c/btn/ignored.js"));
    await settled(watched);
    watched.send("suspend");
    await settled(watched);
    project.write(named("app/c/new.js"));
    await settled(watched);
    expect(watched.builds).toHaveLength(1);
    watched.send("resume");
    await holds(watched, "app/c/new.js");
  });
});

describe("between two builds, Rspack's resolver has a stand-in", () => {
  function withResolverPlugin() {
    const apply = (resolver) =>
      resolver.getHook("before-existing-directory").tapAsync("test", (request, context, done) => {
        const file = { ...request, path: `${request.path}/a` };
        resolver.doResolve(resolver.ensureHook("undescribed-raw-file"), file, null, context, done);
      });
    return { resolve: { plugins: [{ apply }] } };
  }
  const withVirtualFile = ({ bundler }) => ({
    plugins: [new bundler.experiments.VirtualModulesPlugin({ "app/c/btn/index.js": "" })],
  });

  test.each([
    ["a file that only Rspack can see", withVirtualFile],
    ["a resolver plugin, which Rspack does not run", withResolverPlugin],
  ])("and a rebuild is still what a first build is, with %s", async (_, config) => {
    const project = appWith({ "app/index.js": 'import "./c/*";' }, config);
    const watched = await watchInProcess(project, "@rspack/core");
    await settled(watched);
    // A change to a JSON file has every folder resolved again.
    project.write({ "package.json": '{ "private": true }', ...named("app/c/new.js") });
    await holds(watched, "app/c/new.js");
    await settled(watched);
    const { modules } = watched.latest();
    await watched.stop();
    expect(modules!.sort()).toEqual((await buildInProcess(project, "@rspack/core")).modules!.sort());
  });
});

test("closed compilers are collected, and hold no process open", () => {
  const project = appWith({
    "run.js": `const references = [], config = require("./webpack.config.js"), { setTimeout: sleep } = require("node:timers/promises");
      async function watchAndClose() {
        const compiler = require("webpack")(["app/one", "app/two"].map((it) => ({ ...config({}), output: { path: __dirname + "/" + it } })));
        references.push(...compiler.compilers.map((it) => new WeakRef(it)));
        await new Promise((done) => compiler.watch({}, done));
        await sleep(50);
        await new Promise((done) => compiler.compilers.reduce((next, it) => () => it.close(next), done)());
      }
      (async () => {
        for (let round = 0; round < 6; round++) await watchAndClose();
        for (let round = 0; round < 3; round++) { await sleep(50); gc(); }
        console.log(references.slice(0, -2).filter((it) => it.deref()).length);
      })();`,
    "app/index.js": 'import "./**/*.js";',
  });
  expect(project.node("--expose-gc", "run.js")).toMatchObject({ status: 0, stdout: "0\n", stderr: "" });
});
