import { readdirSync, writeFileSync } from "node:fs";
import webpack from "webpack";
import { build, configure, resultOf, type Setup } from "../support/build";
import { createProject, modules, type Project } from "../support/project";
import { eventually, settled, watch, watchAll } from "../support/watch";

const files = { ...modules("a.js"), "index.js": 'import "./**/*.js";' };
/** Makes every build write something new. */
const counting = (count = 0) => new webpack.BannerPlugin(() => `build ${count++}`);
const into = (project: Project, folder: string, ignore: string[] = []): Setup => ({
  options: { ignore },
  output: { path: project.path(folder) },
  plugins: [counting()],
});

describe("output inside the base starts no endless rebuild", () => {
  test.each([
    ["in a folder", "dist", undefined],
    ["in a folder, with a pattern already ignored", "dist", "**/other"],
    ["in a folder, with a RegExp already ignored", "dist", /other/],
    ["among the sources", ".", undefined],
  ])("%s", async (_, output, ignored) => {
    const project = createProject({ ...modules("a.js"), "index.js": 'import "./**/*.js";' }, "Site [1] (copy)");
    let count = 0;
    const plugins = [
      new webpack.BannerPlugin(() => `build ${count++}`),
      (compiler) =>
        compiler.hooks.done.tap(
          "report",
          () => output === "dist" && writeFileSync(project.path("dist/report.txt"), `${count}`),
        ),
    ];
    const setup = { output: { path: project.path(output) }, options: output === "." ? { ignore: "main.js" } : {} };
    const { builds, latest } = await watch(project, { ...setup, plugins }, { ignored });
    project.write(modules("b.js"));
    await eventually(() => expect(latest().run().log).toEqual(["a.js", "b.js"]));
    await settled({ builds });
    expect(latest().run().log).toEqual(["a.js", "b.js"]);
  });
});

describe.each([
  [["dist/a", "dist/b"], []],
  [
    ["web", "server/bundles"],
    ["web/**", "server/**"],
  ],
])("two configs that write to %j", (folders, ignore) => {
  test("bundle neither's output in a second build", async () => {
    const project = createProject(files);
    for (let round = 0; round < 2; round++) {
      const compiler = webpack(folders.map((it) => configure(project, into(project, it, ignore))));
      const { stats } = await new Promise<webpack.MultiStats>((done) =>
        compiler.run((_, it) => compiler.close(() => done(it!))),
      );
      expect(stats.map((it) => resultOf(it).run().log)).toEqual([["a.js"], ["a.js"]]);
    }
  });

  test("settle in watch mode", async () => {
    const project = createProject(files).backdate();
    const both = await watchAll(
      project,
      folders.map((it) => into(project, it, ignore)),
    );
    project.write(modules("b.js"));
    const expectSources = () => both.forEach(({ latest }) => expect(latest().run().log).toEqual(["a.js", "b.js"]));
    await eventually(expectSources);
    await settled(...both);
    expectSources();
  });
});

test("what another run wrote beside dist/a is no match, unless the pattern names it", async () => {
  const project = createProject({ ...files, ...modules("dist/b/main.js", "public/src/c.js") });
  expect((await build(project, into(project, "dist/a"))).run().log).toEqual(["a.js", "public/src/c.js"]);
  project.write({ "index.js": 'import "./{public,dist}/[!a]*/*.js";' });
  expect((await build(project, into(project, "dist/a"))).run().log).toEqual(["dist/b/main.js", "public/src/c.js"]);
});

test.each(["dist/[fullhash]", "public/v-[fullhash:8]"])("output.path at %s", async (folder) => {
  const project = createProject({ ...files, ...modules("public/v-source/c.js") });
  const watched = await watch(project, into(project, folder, ["public/v-????????/**"]));
  project.write(modules("b.js"));
  await eventually(() => expect(watched.latest().run().log).toContain("b.js"));
  await settled(watched);
  expect(watched.latest().run().log).toEqual(["a.js", "b.js", "public/v-source/c.js"]);
});

test("an entry in the output folder stays watched", async () => {
  const project = createProject({ ...files, ...modules("public/x.js") });
  const watched = await watch(project, {
    ...into(project, "public", ["public/main.js"]),
    entry: ["./index.js", "./public/x.js"],
  });
  project.write({ "public/x.js": 'log.push("edited");' });
  await eventually(() => expect(watched.latest().run().log).toEqual(["a.js", "edited"]));
  await settled(watched);
});

test("so does another config's output that is imported by hand", async () => {
  const project = createProject({
    "index.js": 'import "./**/*.page.js"; import "./lib/main.js";',
    ...modules("a.page.js", "src/lib.js"),
  }).backdate();
  const lib = { name: "lib", entry: "./src/lib.js", output: { path: project.path("lib") } };
  const [, app] = await watchAll(project, [lib, { dependencies: ["lib"] }]);
  project.write({ "src/lib.js": 'log.push("edited");' });
  await eventually(() => expect(app.latest().run().log).toEqual(["a.page.js", "edited"]));
});

test("webpack's cache below a base is no match, and starts no rebuild", async () => {
  const project = createProject({
    "a.txt": "",
    "index.js": 'import all from "./**/*" with { load: "none" }; export default all;',
  });
  const cache = {
    type: "filesystem" as const,
    cacheDirectory: project.path("cache"),
    idleTimeout: 0,
    idleTimeoutForInitialStore: 0,
  };
  const watched = await watch(project, { cache, plugins: [counting()] });
  project.write({ "b.txt": "" });
  const expectSources = () => expect(watched.latest().run().exports.default).toEqual(["./a.txt", "./b.txt"]);
  await eventually(() => (expectSources(), expect(readdirSync(project.path("cache"))).not.toEqual([])));
  await settled(watched);
  expectSources();
});
