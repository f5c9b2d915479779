import path from "node:path";
import postcss from "postcss";
import postcssImport from "postcss-import";
import { build, ours, toCss } from "../support/build";
import { examples } from "../support/docs";
import { createProject, TOOLS, sheets, sheetsIn, type Project } from "../support/project";
import { eventually, watch } from "../support/watch";

const globImports = require("glob-import-loader/postcss");

const inline = (options?: object) => [globImports(options), postcssImport({ plugins: [globImports(options)] })];
const compile = (project: Project, plugins = inline()) =>
  postcss(plugins).process(project.read("main.css"), { from: project.path("main.css") });
const nested = {
  ...sheets("c/a.css", "c/b.css", "p/d/e.css"),
  "p/inner.css": '@import "./d/*.css";',
  "main.css": '@import "./c/*.css" print;\n@import "./p/inner.css";',
};

test("with postcss-import, a glob is its imports at any depth", async () => {
  const byHand = {
    ...nested,
    "p/inner.css": '@import "./d/e.css";',
    "main.css": '@import "./c/a.css" print;\n@import "./c/b.css" print;\n@import "./p/inner.css";',
  };
  const { css } = await compile(createProject(nested));
  expect([css, sheetsIn(css).length]).toEqual([(await compile(createProject(byHand), [postcssImport()])).css, 3]);
});

test("it reports each base, there or not, and warns at the rule", async () => {
  const project = createProject({ ...nested, "p/inner.css": '@import "./d/*.css";\n@import "./none/*";' });
  const result = await compile(project);
  const folders = result.messages.filter(({ type }) => type === "dir-dependency");
  expect(folders.map(({ dir }) => path.relative(project.dir, dir))).toEqual(["c", "p/d", "p/none"]);
  expect(result.warnings()).toMatchObject([{ line: 2, text: expect.stringContaining('inner.css:2:9: "./none/*"') }]);
  await expect(compile(project, inline({ empty: "error" }))).rejects.toMatchObject({
    name: "CssSyntaxError",
    line: 2,
    file: project.path("p/inner.css"),
  });
});

test("a package's glob gives no folder as a dependency but its base", () => {
  const project = createProject({ ...sheets("node_modules/kit/c/a.css"), "node_modules/kit/package.json": "{}" });
  const { messages } = postcss([globImports]).process('@import "kit/c/*.css";', { from: project.path("main.css") });
  const paths = messages.map(({ file, dir }) => path.relative(project.path("node_modules/kit"), file ?? dir));
  expect([...new Set(paths)].sort()).toEqual(["c", "c/a.css", "package.json"]);
});

test("without a glob it changes nothing, and stays synchronous", () => {
  const css = '@import url(a.css) ;\n/* @import "*"; */\n@import  "b.css"\n  print;';
  const result = postcss([globImports]).process(css, { from: undefined });
  expect([result.css, result.messages]).toEqual([css, []]);
});

test("under postcss-loader, a new file is noticed", async () => {
  const project = createProject(nested);
  const loader = { loader: "postcss-loader", options: { postcssOptions: { plugins: inline() } } };
  const { latest } = await watch(project, { rules: [{ test: /\.css$/, use: [...toCss, loader] }] });
  project.write(sheets("p/d/f.css"));
  await eventually(() => expect(sheetsIn(latest().css)).toEqual(["c/a.css", "c/b.css", "p/d/e.css", "p/d/f.css"]));
});

test("the manual's config works with postcss-cli", () => {
  const project = createProject({ ...nested, "postcss.config.js": examples("docs/stylesheets.md", "PostCSS")[0] });
  const { stdout } = project
    .install("glob-import-loader", "postcss-import")
    .node(path.join(TOOLS, "postcss-cli"), "main.css", "--no-map");
  expect(sheetsIn(stdout)).toEqual(["c/a.css", "c/b.css", "p/d/e.css"]);
});

test.each([
  ['@import-glob "./p/*.css";', undefined, ["p/B.css", "p/a.css"]],
  ['@import-glob "./p/*.css";', { sort: "locale" }, ["p/a.css", "p/B.css"]],
  ['@import-glob "./q.css" "./p/a*";', undefined, ["q.css", "p/a.css"]],
  ['@import-glob "./q.css";', undefined, ["q.css"]],
])("%s with %j, in the loader and the plugin", async (main, options, expected) => {
  const project = createProject({ ...sheets("p/a.css", "p/B.css", "q.css"), "main.css": main });
  expect(sheetsIn((await build(project, { rules: [{ test: /\.css$/, use: [...toCss, ours(options)] }] })).css)).toEqual(
    expected,
  );
  expect(sheetsIn((await compile(project, inline(options))).css)).toEqual(expected);
});
