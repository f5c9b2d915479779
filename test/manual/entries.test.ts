import path from "node:path";
import webpack from "webpack";
import { examples, section, tableRows } from "../support/docs";
import { createProject, named, sheets, sheetsIn, TOOLS, type Files } from "../support/project";

const PAGE = "docs/entries.md";
const { GlobEntryPlugin } = require("glob-import-loader");

/** The files that a config of the manual writes. */
async function written(code: string, files: Files) {
  const { dir } = createProject(files);
  const config = new Function(
    "module",
    "require",
    "__dirname",
    "GlobEntryPlugin",
    `{ ${code} } return module.exports;`,
  )({}, require, dir, GlobEntryPlugin);
  const compiler = webpack({
    mode: "development",
    context: dir,
    resolveLoader: { modules: [TOOLS] },
    ...config,
    output: { path: path.join(dir, "dist"), ...config.output },
  });
  const stats = await new Promise<webpack.Stats>((done, fail) =>
    compiler.run((error, it) => compiler.close(() => (error ? fail(error) : done(it!)))),
  );
  expect([...stats.compilation.errors, ...stats.compilation.warnings]).toEqual([]);
  return Object.keys(stats.compilation.assets)
    .map((it) => it.replace(/\.[\da-f]{16,}/, ""))
    .sort();
}

test.each<[string, string, Files, string[]]>([
  [
    "README.md",
    "Globs in entry points",
    { "pages/index.html": "<p>Home</p>", "pages/blog/index.html": "<p>Blog</p>" },
    ["blog/index.html", "index.html"],
  ],
  [
    PAGE,
    "Entry points",
    { ...named("src/main.js", "src/setup/first.js", "src/pages/a/b.js", "src/pages/a.test.js", "blocks/card/view.js") },
    ["blocks/card.js", "main.js", "pages/a/b.js", "setup.js"],
  ],
  [PAGE, "From scripts", named("pages/a.js", "pages/x/b.js"), ["a.html", "a.js", "x/b.html", "x/b.js"]],
  [
    PAGE,
    "From HTML files",
    { "pages/index.html": "<p>Home</p>", "pages/x/index.html": "<p>X</p>" },
    ["index.html", "x/index.html"],
  ],
  [PAGE, "Options", named("components/card/src/card.js"), ["components/card/dist/card.js"]],
  [PAGE, "With other plugins", sheets("styles/a.css", "styles/b.css"), ["a.css", "b.css"]],
  [PAGE, "From glob.sync or webpack-watched-glob-entries-plugin", named("src/a.js", "src/b/c.js"), ["a.js", "b/c.js"]],
])("%s: %s", async (page, heading, files, expected) => {
  expect(await written(examples(page, heading).at(-1)!, files)).toEqual(expected);
});

test("the whole config for pages with Sass and TypeScript", async () => {
  const project = createProject({
    "tsconfig.json": JSON.stringify({ compilerOptions: { module: "esnext", moduleResolution: "bundler", types: [] } }),
    "pages/index.html": '<link rel="stylesheet" href="../src/main.scss"><script src="../src/main.ts"></script>',
    "src/main.ts": 'import * as parts from "./parts/*.ts"; const text: string = parts.card; console.log(text);',
    "src/main.scss": '@use "parts/*";',
    ...named("src/parts/card.ts"),
    ...sheets("src/parts/_card.scss"),
    "webpack.config.js": examples(PAGE, "With Sass and TypeScript")[0],
  }).use();
  const built = project.node(path.join(TOOLS, "webpack/bin/webpack.js"), "--mode=production");
  expect(built).toMatchObject({ status: 0, stdout: expect.stringContaining("compiled successfully") });
  const loaded = project.read("dist/index.html").match(/[\w.-]+\.(?:css|js)\b/g)!;
  const [css, script] = loaded.map((name) => project.read(`dist/${name}`));
  expect([sheetsIn(css), script]).toEqual([["src/parts/_card.scss"], expect.stringContaining("src/parts/card.ts")]);
});

test("the names", async () => {
  for (const [[key], [name]] of tableRows(PAGE, "Names")) {
    const config = `module.exports = { entry: { "${key}": "./src/components/**/*.js" }, plugins: [new GlobEntryPlugin()] };`;
    expect(await written(config, named("src/components/forms/input/view.js"))).toEqual([`${name}.js`]);
  }
});

test("the changelog's step for output below a base", async () => {
  const heading = "Output below a base may need an `ignore`";
  const [config] = examples("CHANGELOG.md", heading);
  const mended = /`(new GlobEntryPlugin\(\{.*?)`/.exec(section("CHANGELOG.md", heading))![1];
  const code = `const path = require("node:path"); ${config.replace("new GlobEntryPlugin()", mended)}`;
  expect(await written(code, named("js/a.js", "js/old.min.js"))).toEqual(["a.min.js"]);
});
