import fs from "node:fs";
import path from "node:path";
import { build, ours, run } from "../support/build";
import { examples, tableRows } from "../support/docs";
import { createProject, modules, ROOT, sheets, sheetsIn } from "../support/project";
import { viteBuild, viteStarter } from "../support/vite";

const page = fs.readFileSync(path.join(ROOT, "docs/migrating.md"), "utf8");

/** A line of the page in the docs, so that the page cannot drift from what is tested. */
function documented(line: string) {
  expect(page).toContain(line);
  return line;
}

const plain = (value: unknown) => JSON.stringify(value);

describe("a Babel plugin and this loader give the same value from the same files", () => {
  const files = {
    "things/thing-a.js": 'export default "a";',
    "things/thing_b.js": 'export default "b";',
    "pages/page1.js": 'export default "one"; export const author = "Ada";',
    "pages/page2.js": 'export default "two"; export const author = "Bo";',
    "actions/action.a.js": 'log.push("a"); export default "a"; export const open = 1;',
    "actions/action_b.js": 'log.push("b"); export default "b"; export const close = 2;',
    "actions/sub_dir/actionC.js": 'log.push("c"); export default "c"; export const reset = 3;',
    "actions/z.js": 'log.push("z"); export default "z";',
  };
  const backwards = (a: string, b: string) => (a < b ? 1 : -1);

  test.each([
    ["wildcard", 'import { ThingA } from "./things/*";', 'import { ThingA } from "./things/*";', "ThingA"],
    [
      "wildcard",
      'import * as Things from "./things";',
      'import * as Things from "./things/*" with { key: "pascal" };',
      "Things",
    ],
    ["import-glob-array", 'import pages from "./pages/*";', 'import { default as pages } from "./pages/*";', "pages"],
    [
      "import-glob-array",
      'import { author } from "./pages/*";',
      'import { author } from "./pages/*" with { named: "exports" };',
      "author",
    ],
    [
      "import-glob-array",
      'import { _importMeta as meta } from "./pages/*";',
      'import { _importMeta as meta } from "./pages/*";',
      // Its importedPath is not the one that it documents, and ours is.
      "meta.map((it) => it.absolutePath)",
    ],
    [
      "import-recursive",
      'import actions from "./actions";',
      'import actions from "./actions/*.js" with { shape: "object", key: "camel" };',
      "actions",
    ],
    [
      "import-recursive",
      'import actions from "./actions/**";',
      'import actions from "./actions/**/*.js" with { shape: "object", key: "camel" };',
      "actions",
    ],
    [
      "import-recursive",
      'import actions from "./actions/**/*";',
      'import actions from "./actions/**/*.js" with { shape: "merge", key: "camel" };',
      "actions",
    ],
  ])("%s: %s", (plugin, theirs, mine, name) => compare([plugin, {}], theirs, mine, name));

  test.each([
    ["wildcard", {}, 'import * as Things from "./things";', "Things", { directories: true, key: "pascal" }],
    [
      "import-glob-array",
      {},
      'import pages, { author } from "./pages/*";',
      "[pages, author]",
      { import: "default", named: "exports" },
    ],
    [
      "import-recursive",
      {},
      'import actions from "./actions";',
      "actions",
      { directories: true, shape: "object", key: "camel" },
    ],
    [
      "import-recursive",
      { snakeCase: true },
      'import actions from "./actions/**";',
      "actions",
      { shape: "object", key: "snake" },
    ],
    [
      "import-recursive",
      { listTransform: (files: string[][]) => files.sort((a, b) => backwards(a.join("/"), b.join("/"))) },
      'import actions from "./actions/**";',
      "[actions, log]",
      { shape: "object", key: "camel", sort: (a, b) => backwards(a.request, b.request) },
    ],
  ])("%s %j, with options and the line as it is: %s", (plugin, settings, line, name, options) =>
    compare([plugin, settings], line, line, name, options),
  );

  async function compare(plugin: [string, object], theirs: string, mine: string, name: string, options?: object) {
    const project = createProject(files);
    const valueOf = async (line: string, loader: object) => {
      project.write({ "index.js": `${documented(line)} export const value = ${name};` });
      // import-recursive leaves the `./` off its requests.
      const setup = { rules: [{ test: /index\.js$/, ...loader }], resolve: { preferRelative: true } };
      return (await run(project, setup)).exports.value;
    };
    const plugins = [[require.resolve(`babel-plugin-${plugin[0]}`), plugin[1]]];
    const expected = await valueOf(theirs, { loader: "babel-loader", options: { plugins, babelrc: false } });
    expect(plain(expected)).toMatch(/\w/);
    expect(JSON.parse(plain(await valueOf(mine, ours(options))))).toEqual(JSON.parse(plain(expected)));
  }
});

test("proxy-autoload: a class by its folders, run on first read", async () => {
  const line = documented('const foo = require("./foo/**/*.js");');
  documented('{ shape: "tree", load: "getter" }');
  const { exports, log } = await run(
    {
      "foo/bar/Baz.js": 'log.push("Baz"); module.exports = class Baz { greet() { return "hi"; } };',
      "foo/Unused.js": 'log.push("Unused");',
      "index.js": `${line} exports.greet = () => new foo.bar.Baz().greet();`,
    },
    { options: { shape: "tree", load: "getter" } },
  );
  expect(log).toEqual([]);
  expect([exports.greet(), exports.greet()]).toEqual(["hi", "hi"]);
  expect(log).toEqual(["Baz"]);
});

test("proxy-autoload: the same by attributes", async () => {
  const line = documented('import foo from "./foo/**/*.js" with { shape: "tree", load: "getter" };');
  const { exports, log } = await run({
    "foo/bar/Baz.js": 'log.push("Baz"); module.exports = class Baz {};',
    "index.js": `${line} export const make = () => new foo.bar.Baz();`,
  });
  expect(log).toEqual([]);
  expect(exports.make().constructor.name).toBe("Baz");
});

test("glob-autoload: lazy keys from several patterns, less the ignored", async () => {
  const lines = [
    'import config from "./{config/*,*.config}.js" with { shape: "object", load: "getter" };',
    'import controllers from "./**/*Controller.js" with { shape: "object", load: "getter", ignore: "**/Base*" };',
  ];
  const { exports, log } = await run({
    ...modules("db.config.js", "controllers/BaseController.js", "controllers/UserController.js"),
    "config/app.js": 'log.push("app"); module.exports = { version: "1.0" };',
    "index.js": `${lines.map(documented).join("\n")} export { config, controllers };`,
  });
  expect(Object.keys(exports.config)).toEqual(["config/app", "db.config"]);
  expect(Object.keys(exports.controllers)).toEqual(["controllers/UserController"]);
  expect(log).toEqual([]);
  expect(exports.config["config/app"].version).toBe("1.0");
  expect(log).toEqual(["app"]);
});

test("expose: all exports on one object", async () => {
  const files = { "lib/a.js": "exports.one = 1;", "lib/deep/b.js": "exports.two = 2; exports.three = 3;" };
  for (const source of [
    `${documented('import lib from "./lib/**/*.js" with { shape: "merge" };')} export const { one, two, three } = lib;`,
    documented('export * from "./lib/**/*.js";'),
  ]) {
    expect({ ...(await run({ ...files, "index.js": source })).exports }).toEqual({ one: 1, two: 2, three: 3 });
  }
});

test("webpack-import-glob-loader: its lines stay as they are", async () => {
  const lines = ['import modules from "./foo/**/*.js";', 'import theirs from "a-package/**/*js";'];
  const result = await build({
    ...modules("foo/1.js", "foo/bar/2.js", "node_modules/a-package/3.js"),
    ...sheets("foo/1.scss", "foo/bar/2.scss"),
    "index.js": `${lines.map(documented).join("\n")} ${documented('import "./foo/**/*.scss";')}
      export const names = [...modules, ...theirs].map((it) => it.default);`,
  });
  expect(result.run().exports.names).toEqual(["foo/1.js", "foo/bar/2.js", "node_modules/a-package/3.js"]);
  expect(sheetsIn(result.css)).toEqual(["foo/1.scss", "foo/bar/2.scss"]);
});

test("import-glob-loader: its line stays as it is", async () => {
  const { css } = await build({
    ...sheets("foo/1.scss", "foo/bar/2.scss", "foo/bar/3.scss"),
    "main.scss": documented('@import "foo/**/*";'),
  });
  expect(sheetsIn(css)).toEqual(["foo/1.scss", "foo/bar/2.scss", "foo/bar/3.scss"]);
});

test.each([
  ["import-glob", 'import modules from "./foo/**/*.js";', undefined],
  ["import-glob-keyed", 'import keyed from "./foo/**/*.js";', { shape: "object", key: "path" }],
])("%s and this loader give the same value", async (loader, line, options) => {
  const project = createProject({
    ...modules("foo/1.js", "foo/bar/2.js"),
    "index.js": `${documented(line)}\nexport const value = ${line.split(" ")[1]};`,
  });
  const valueOf = async (use: object) =>
    plain((await run(project, { rules: [{ test: /index\.js$/, ...use }] })).exports.value);
  const expected = await valueOf({ loader: require.resolve(loader) });
  expect(expected).toContain("foo/bar/2.js");
  expect(await valueOf(ours(options))).toBe(expected);
});

describe("import.meta.glob", () => {
  const files = modules(...["about", "draft", "Zoo", "_base", "a-b"].map((it) => `src/pages/${it}.js`));
  const [theirs, mine] = examples("docs/migrating.md", "import.meta.glob")[0].split("// Ours");
  const VALUE =
    'JSON.stringify([Object.keys(lazy), Object.keys(eager), eager["./pages/about.js"], Object.keys(some), log])';

  function underVite(code: string) {
    const project = viteStarter(
      "newest",
      { ...files, "log.cjs": "globalThis.log = [];", "src/main.js": code },
      ({ globs, here }) => ({ plugins: [globs()], resolve: { alias: { "@": here("src") } } }),
    );
    expect(viteBuild(project, "--ssr", "src/main.js")).toMatchObject({ status: 0 });
    return JSON.parse(project.node("--require", "./log.cjs", "dist/main.js").stdout);
  }

  test("webpack's gives the same keys and values, in the same order", async () => {
    const valueOf = async (lines: string) =>
      (await run({ ...files, "src/main.js": `${lines} export default ${VALUE};` }, { entry: "./src/main.js" })).exports
        .default;
    expect(await valueOf(mine)).toBe(await valueOf(theirs));
  });

  test("so does Vite's", () => {
    const [ours, vites] = [mine, theirs].map((lines) => underVite(`${lines} console.log(${VALUE});`));
    expect(ours).toEqual(vites);
  });

  test("where the keys differ", () => {
    for (const [[pattern], [vites], [ours]] of tableRows("docs/migrating.md", "import.meta.glob")) {
      const code = `import mine from "${pattern}" with { shape: "object", key: "path", load: "lazy" };
        console.log(JSON.stringify([import.meta.glob("${pattern}"), mine].map(Object.keys)));`;
      expect(underVite(code)).toEqual([expect.arrayContaining([vites]), expect.arrayContaining([ours])]);
    }
  });
});

test("Parcel's glob resolver: a level of keys for each folder", async () => {
  const line = documented('import files from "./files/**/*.js" with { shape: "tree", key: "wildcard" };');
  const { exports } = await run({
    ...modules("files/a.js", "files/deep/b.js"),
    "index.js": `${line} export { files };`,
  });
  expect([exports.files.a.default, exports.files.deep.b.default]).toEqual(["files/a.js", "files/deep/b.js"]);
});

test("Parcel's glob resolver: an index file has a key of its own", async () => {
  const [lines] = examples("docs/migrating.md", "Parcel's glob resolver");
  const names = ["files/index.js", "files/b/index.js", "files/b/y.js", "files/c/index.js"];
  const { exports } = await run({ ...modules(...names), "index.js": `${lines.split("// Ours")[1]} export { files };` });
  const [index, bIndex, y, cIndex] = names.map((it) => ({ default: it }));
  expect(JSON.parse(plain(exports.files))).toEqual({ index, b: { index: bIndex, y }, c: { index: cIndex } });
});

describe("require.context", () => {
  const files = modules(
    "icons/a.js",
    "icons/Zoo.js",
    "icons/_b.js",
    "icons/deep-c.js",
    "icons/deep/b.js",
    "icons/c.cjs",
  );

  test("the same files and modules, run on first read", async () => {
    const { exports, log } = await run({
      ...files,
      "icons/c.cjs": "",
      "index.js": `${documented('const context = require.context("./icons", true, /\\.js$/);')}
        ${documented('import icons from "./icons/**/*.js" with { shape: "object", key: "file", sort: "codepoint", load: "getter" };')}
        export { context, icons };`,
    });
    expect(log).toEqual([]);
    expect(Object.keys(exports.icons).map((key) => `./${key}`)).toEqual(exports.context.keys());
    expect(exports.icons["deep/b.js"]).toBe(exports.context("./deep/b.js"));
  });

  test("its lazy mode", async () => {
    const { exports } = await run({
      ...modules("icons/a.js"),
      "index.js": `${documented('const context = require.context("./icons", true, /\\.js$/, "lazy");')}
        ${documented('import icons from "./icons/**/*.js" with { shape: "object", key: "file", sort: "codepoint", load: "lazy" };')}
        export { context, icons };`,
    });
    expect(await exports.icons["a.js"]()).toBe(await exports.context("./a.js"));
  });
});
