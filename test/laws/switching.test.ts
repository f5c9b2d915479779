import fs from "node:fs";
import path from "node:path";
import { attempt, build, failure, ours, quietSass, toCss } from "../support/build";
import { createProject, LOADER, modules, TOOLS, sheets, sheetsIn } from "../support/project";
import { eventually, watch } from "../support/watch";

describe("the options of older loaders", () => {
  const files = { ...modules("m/a.js", "m/b.js"), "index.js": 'import "./m/*.js";' };

  test.each([
    [{ url: false }, '"url"'],
    [{ test: "import", delimiter: "\n" }, '"test", "delimiter"'],
    [{ resolve: "./src" }, '"resolve" as a string'],
    [{ nodir: true, sort: "natural" }, '"nodir"'],
  ])("%j gives one warning, and is ignored", async (options, named) => {
    const result = await attempt(files, { options });
    expect([result.errors, result.run().log]).toEqual([[], ["m/a.js", "m/b.js"]]);
    expect(result.warnings).toEqual([expect.stringContaining(`older glob loaders: ${named}.`)]);
  });

  test("the warnings do not pile up in watch mode", async () => {
    const project = createProject(files);
    const { latest } = await watch(project, { options: { url: false } });
    project.write({ "m/a.js": 'log.push("edited");' });
    await eventually(() => expect(latest().run().log).toContain("edited"));
    expect(latest().warnings).toHaveLength(1);
  });
});

test("sass-loader is known by its package's name", async () => {
  const project = createProject({ ...sheets("c/a.scss"), "_p.scss": '@use "c/*";', "main.scss": '@use "p";' }).install(
    "sass",
    "klona",
    "neo-async",
  );
  fs.cpSync(path.join(TOOLS, "sass-loader-12"), project.path("node_modules/sass12"), { recursive: true });
  const sass = { loader: project.path("node_modules/sass12"), options: { sassOptions: quietSass } };
  expect(sheetsIn((await build(project, { rules: [{ test: /\.scss$/, use: [...toCss, sass, ours()] }] })).css)).toEqual(
    ["c/a.scss"],
  );
});

describe("after the stylesheet's compiler", () => {
  const after = (compiler: string | object) => ({ rules: [{ test: /main\.\w+$/, use: [...toCss, ours(), compiler] }] });

  test.each([
    ["sass-loader", { "main.scss": '\n@use "c/*";' }, "main.scss:2:6"],
    ["sass-loader", { "main.scss": '@use "p";', "_p.scss": '@import "c/*";' }, "_p.scss:1:9"],
    ["less-loader", { "main.less": '@import "p";', "p.less": '@import "c/*";' }, "p.less:1:9"],
  ])("%s: a glob is an error that says where the loader goes", async (compiler, files, place) => {
    expect(await failure(files, after(compiler))).toContain(
      `${place}: "c/*": glob-import-loader must run before ${compiler}. Put it after`,
    );
  });

  test("css-loader: the same", async () => {
    const rules = [{ test: /main\.\w+$/, use: [ours(), "css-loader"] }];
    expect(await failure({ "main.css": '@import "c/*";' }, { rules })).toContain("must run before css-loader");
  });

  test("what builds there goes on building", async () => {
    const sass = (more = {}) => ({
      loader: "sass-loader",
      options: { api: "legacy", implementation: "sass", sassOptions: { ...quietSass, ...more } },
    });
    const files = sheets("c/a.css", "d/b.scss");
    expect(sheetsIn((await build({ ...files, "main.scss": '@import "c/*.css";' }, after(sass()))).css)).toEqual([
      "c/a.css",
    ]);
    const importer = require("node-sass-glob-importer")();
    expect(sheetsIn((await build({ ...files, "main.scss": '@import "d/*";' }, after(sass({ importer })))).css)).toEqual(
      ["d/b.scss"],
    );
  });
});

test("a compiler that we cannot reach gets a warning, if a partial holds a glob", async () => {
  const files = {
    ...sheets("c/a.scss"),
    "_p.scss": '@use "c/*";',
    "main.scss": '@use "p";',
    "compiler.js": "module.exports = (it) => it;",
  };
  const rules = [{ test: /\.scss$/, type: "asset/source", use: ["./compiler.js", ours()] }];
  expect((await attempt(files, { rules })).warnings).toEqual([
    expect.stringMatching(/_p.scss:1:6: "c\/\*": .* not expanded. Put sass-loader/),
  ]);
  await build({ ...files, "_p.scss": '@use "c/a";' }, { rules });
});

test("webpack 4 is told that webpack 5 is needed", () => {
  const script = `require("webpack-4")({ mode: "none", entry: "./index.js", module: { rules: [{ use: ${JSON.stringify(LOADER)} }] } },
    (error, stats) => console.log(stats.toJson().errors.join()));`;
  const { stdout } = createProject({ "index.js": 'import "./m/*";', "run.js": script })
    .install("webpack-4")
    .node("run.js");
  expect(stdout).toContain("glob-import-loader needs webpack 5");
  expect(stdout).not.toMatch(/^\s+at /m);
});
