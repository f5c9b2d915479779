import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { attempt, build, failure, ours, run } from "../support/build";
import { optionNames, refusal } from "../support/options";
import { createProject, modules } from "../support/project";

const files = modules("m/a.js", "m/b.js");
const { expand } = require("glob-import-loader");

test("a default import is an array of namespaces", async () => {
  const { exports } = await run({ ...files, "index.js": 'import all from "./m/*.js"; export default all;' });
  expect(exports.default.map((module) => module.default)).toEqual(["m/a.js", "m/b.js"]);
});

test("side effects run in the statement's place", async () => {
  const source = 'import "./first.js"; import "./m/*.js"; import "./last.js";';
  expect((await run({ ...files, ...modules("first.js", "last.js"), "index.js": source })).log).toEqual([
    "first.js",
    "m/a.js",
    "m/b.js",
    "last.js",
  ]);
});

test.each([
  ["directly", 'log.push(all.length); import all from "./m/*.js";'],
  ["through a function", '"use strict"\nmain()\nimport all from "./m/*.js"\nfunction main() { log.push(all.length) }'],
  ["in an export", 'export const n = log.push(all.length); import all from "./m/*.js";'],
])("a binding can be used above its import: %s", async (_, source) => {
  expect((await run({ ...files, "index.js": source })).log).toEqual(["m/a.js", "m/b.js", 2]);
});

test("identifiers are the old loader's unless they clash", async () => {
  const many = modules(...Array.from({ length: 11 }, (_, index) => `n/${index}.js`));
  const source =
    'import a from "./n/*.js"; import a1 from "./m/*.js"; const a0 = { a2: 1 }; export default [a.length, a1.length, a0];';
  const project = createProject({ ...files, ...many, "index.js": source });
  expect((await run(project)).exports.default).toEqual([11, 2, { a2: 1 }]);
  const { code } = await expand(source, { file: project.path("index.js") });
  expect(code).toContain("var a = [a0_, a1_, a2, a3,");
});

describe("never touched", () => {
  test.each([
    '// import "./m/*.js"',
    '/* import all from "./m/*.js" */',
    `const s = 'import "./m/*.js"';`,
    'const t = `${1} import "./m/*.js"`;',
    'const r = /import "m*.js"/;',
    '<p>import "./m/*.js"</p>;',
    'import "https://cdn.example/a*.js"; import "//cdn.example/*"; import "data:text/javascript,2*2";',
    'import type { A } from "./m/*.js"; export type { B } from "./m/*.js";',
    'import.meta.glob("./m/*.js"); require.context("./m/*");',
    'import("./m/[a]" + ext); import(`./m/[a].${ext}`); import(/* webpackIgnore: true */ "./m/*.js");',
    'import "./m/*.js"; this is not ( JavaScript',
  ])("%s", async (source) => {
    const project = createProject(files);
    expect(await expand(source, { file: project.path("index.tsx") })).toMatchObject({
      code: source,
      map: null,
      warnings: [],
    });
  });

  test("JSON, HTML and binary files, under a rule for everything", async () => {
    const text = 'import "./m/*.js"';
    const bytes = Buffer.from([0x89, 0xff, 0xfe, 0]);
    const { exports } = await run(
      {
        ...files,
        "a.json": JSON.stringify({ text: "import './m/*.js'" }),
        "a.html": text,
        "a.png": bytes,
        "index.js": ["json", "html", "png"].map((it) => `export { default as ${it} } from "./a.${it}";`).join(""),
      },
      {
        rules: [{ use: [ours()] }, { test: /\.html$/, type: "asset/source" }, { test: /\.png$/, type: "asset/inline" }],
      },
    );
    expect({ ...exports }).toEqual({
      json: { text: "import './m/*.js'" },
      html: text,
      png: `data:image/png;base64,${bytes.toString("base64")}`,
    });
  });

  test("a script that does not parse is left for webpack to report", async () => {
    const { errors } = await attempt({ ...files, "index.js": 'import "./m/*.js";\nconst = ;' });
    expect(errors).toEqual([expect.stringContaining("Module parse failed")]);
  });
});

test.each([
  ["a.jsx", "export default <b>{all.length}</b>;"],
  ["a.js", "// @flow\ntype T = {| a: ?string |}; function f(x: T): %checks { return !!x; }"],
  ["a.ts", "const n = <number>all.length; enum E { A } class A { constructor(@Inject() private a: E) {} }"],
  ["a.tsx", "export const C = <T,>(p: T) => <i>{p satisfies T}</i>;"],
  ["a.js", "export @sealed class A { @field accessor a = 1 }"],
  ["a.mjs", "await 1; using x = y();"],
])("reads %s: %s", async (name, rest) => {
  const { code } = await expand(`import all from "./m/*.js";\n${rest}`, { file: createProject(files).path(name) });
  expect(code).toBe(
    `import * as all0 from "./m/a.js"; import * as all1 from "./m/b.js"; var all = [all0, all1];\n${rest}`,
  );
});

test.each([
  ["a BOM", (text: string) => `\uFEFF${text}`],
  ["CRLF", (text: string) => text.replaceAll("\n", "\r\n")],
  ["CR", (text: string) => text.replace("from", "from // all\n").replaceAll("\n", "\r")],
  ["tabs", (text: string) => text.replaceAll(" ", "\t")],
  ["no final newline", (text: string) => text.trimEnd()],
  ["single quotes and no semicolons", (text: string) => text.replaceAll('"', "'").replaceAll(";", "")],
  [
    "a shebang and comments",
    (text: string) => `#!/usr/bin/env node\n${text.replace("from", "from /* all */ // of them\n")}`,
  ],
])("a script saved with %s builds as a clean one", async (_, save) => {
  const source = 'import\n  all from "./m/*.js" with { shape: "merge" };\nexport default all;\n// end\n';
  const bundle = async (text: string) =>
    (await build({ ...files, "index.js": text }, { mode: "production" })).read("main.js");
  expect(await bundle(save(source))).toBe(await bundle(source));
});

describe("source maps", () => {
  const source = 'import\n  all\n  from "./m/*.js"; const marker = all.length;\nexport default marker;\n';
  const babel = {
    loader: "babel-loader",
    options: { presets: [[require.resolve("@babel/preset-env"), { modules: false }]] },
  };

  test("every line keeps its number", async () => {
    const banner = (paths, name) => `// note\nvar ${name} = [\n${paths.map(({ module }) => module).join(",\n")}\n]\n`;
    const { code } = await expand(source, { file: createProject(files).path("index.js"), banner });
    expect(code.split("\n").slice(2)).toEqual([" const marker = all.length;", "export default marker;", ""]);
  });

  test.each([
    ["alone", [ours()]],
    ["before Babel", [babel, ours()]],
    ["after Babel", [ours(), babel]],
  ])("a column is kept: %s", async (_, use) => {
    const result = await build(
      { ...files, "index.js": source },
      { devtool: "source-map", rules: [{ test: /index\.js$/, use }] },
    );
    const lines = result.read("main.js").split("\n");
    const line = lines.findIndex((text) => text.includes("marker = "));
    const map = new TraceMap(result.read("main.js.map"));
    const original = originalPositionFor(map, { line: line + 1, column: lines[line].indexOf("marker = ") });
    expect(original).toMatchObject({ source: expect.stringMatching(/index\.js$/), line: 3, column: 25 });
    expect(map.sourcesContent).toContain(source);
  });

  test("a file without globs keeps the map that it came with", async () => {
    const plain = { "index.js": '// import "./m/*.js"\nconst f = () => 1;\nexport default f;' };
    const mapWith = async (use) =>
      (await build(plain, { devtool: "source-map", rules: [{ test: /\.js$/, use }] })).read("main.js.map");
    expect(await mapWith([ours(), babel])).toBe(await mapWith([babel]));
  });

  test("a message gives the user's own line after an earlier loader", async () => {
    const text = '\n\n\n\nimport "./none/*.js";';
    const setup = { devtool: "source-map", rules: [{ test: /\.js$/, use: [ours({ empty: "error" }), babel] }] };
    expect(await failure({ "index.js": text }, setup)).toContain("index.js:5:8");
  });
});

describe("ways to configure", () => {
  const index = { "index.js": 'import "./m/*.js";' };

  test('enforce: "pre"', async () => {
    const rules = [{ test: /\.js$/, enforce: "pre" as const, use: "glob-import-loader" }];
    expect((await run({ ...files, ...index }, { rules })).log).toEqual(["m/a.js", "m/b.js"]);
  });

  test.each([
    ["", ["m/a.js", "m/b.js"]],
    ["?ignore=a*&maxFiles=5&ignoreNodeModules=false&directories", ["m/b.js"]],
    ['?{"ignore":["b*"]}', ["m/a.js"]],
  ])("inline%s", async (query, expected) => {
    const inline = { "list.js": index["index.js"], "index.js": `import 'glob-import-loader${query}!./list.js';` };
    expect((await run({ ...files, ...inline }, { rules: [] })).log).toEqual(expected);
  });

  test.each([
    [{ sort: "size" }, "options.sort should be one of these"],
    [{ colour: true }, "options has an unknown property 'colour'"],
    [{ banner: "text" }, "options.banner should be an instance of function"],
  ])("a wrong option gets schema-utils' message, glob or not: %j", async (options, message) => {
    expect(await failure({ "index.js": "" }, { options })).toContain(message);
  });

  test("the message for each option says what the option is for", async () => {
    const names = await optionNames();
    expect(names).toContain("sort");
    for (const name of names)
      expect([name, await refusal({ [name]: null })]).toEqual([name, expect.stringMatching(/-> \S/)]);
  });
});

test.each([
  ["a", "a1"],
  ["a1", "a"],
])("numbered identifiers of %s and %s stay apart", async (first, second) => {
  const names = Array.from({ length: 12 }, (_, n) => `m/${n}.js`);
  const index = `import ${first} from "./m/*.js"; import ${second} from "./m/*.js"; export default [a.length, a1.length];`;
  expect((await run({ ...modules(...names), "index.js": index })).exports.default).toEqual([12, 12]);
});

test("the same glob gives each importer its own requests and keys", async () => {
  const importer = (key: string) => `export * as all from "ui/*.js" with { key: "${key}" };`;
  const project = createProject({
    ...modules("ui/nav-bar.js"),
    "x/one.js": importer("name"),
    "x/two.js": importer("camel"),
    "x/deep/three.js": importer("name"),
    "index.js": 'export { all } from "./x/**/*.js" with { named: "exports" };',
  });
  const { exports } = await run(project, { resolve: { alias: { ui: project.path("ui") } } });
  expect(exports.all.flatMap(Object.keys)).toEqual(["nav-bar", "nav-bar", "navBar"]);
});
