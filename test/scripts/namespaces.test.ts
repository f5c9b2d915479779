import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { build, failure, ours, run } from "../support/build";
import { createProject, modules } from "../support/project";

const { expand } = require("glob-import-loader");
const files = modules("m/a.js", "m/nav-bar.js");

test.each([
  'all.a = "changed"; export default all.a',
  'delete all.a; export default all.a ?? "changed"',
  '({ x: all.a } = { x: "changed" }); export default all.a',
  'for (all.a of ["changed"]); export default all.a',
  'Object.assign(all, { a: "changed" }); export default all.a',
  'const key = "a"; export default all[key] === "m/a.js" && "changed"',
  'export default ((all) => all.a)({ a: "changed" })',
  'export default all.hasOwnProperty("a") && "changed"',
  'export default eval("all").a && all.a && "changed"',
  'const { a, ...rest } = all; export default a && rest["nav-bar"] && "changed"',
])("the object stays where the file needs it: %s", async (code) => {
  expect((await run({ ...files, "index.js": `import * as all from "./m/*.js"; ${code};` })).exports.default).toBe(
    "changed",
  );
});

test("a component that is read in JSX stays a component, and TypeScript keeps the other files' effects", async () => {
  const { exports, log } = await run(
    {
      ...files,
      "index.tsx":
        'import * as ui from "./m/*.js"; const React = { createElement: (it: unknown) => it }; export default <ui.a>x</ui.a>;',
    },
    { rules: [{ test: /\.tsx?$/, use: [{ loader: "esbuild-loader", options: { tsconfigRaw: {} } }, ours()] }] },
  );
  expect([exports.default, log]).toEqual(["m/a.js", ["m/a.js", "m/nav-bar.js"]]);
});

test("a component's template and a banner can still read the variable", async () => {
  const file = createProject(files).path("App.vue");
  const script = 'import * as all from "./m/*.js"; all.a;';
  expect((await expand(`<script setup>${script}</script><template>{{ all }}</template>`, { file })).code).toContain(
    "var all =",
  );
  const { log } = await run(
    { ...files, "index.js": script },
    { options: { banner: () => 'log.push(all["nav-bar"] + "!");' } },
  );
  expect(log.at(-1)).toBe("m/nav-bar.js!");
});

describe("a barrel", () => {
  test.each([
    ['import: "default", key: "pascal"', { A: "m/a.js", NavBar: "m/nav-bar.js" }],
    ['import: "default"', { a: "m/a.js", "nav-bar": "m/nav-bar.js" }],
    ['import: "*", key: "camel"', { a: { default: "m/a.js" }, navBar: { default: "m/nav-bar.js" } }],
  ])("with { %s }", async (attributes, expected) => {
    const { exports } = await run({ ...files, "index.js": `export * from "./m/*.js" with { ${attributes} };` });
    expect(JSON.parse(JSON.stringify(exports))).toEqual(expected);
  });

  test("names two files that need one name", async () => {
    const index = 'export * from "./m/*.js" with { import: "default", key: "pascal" };';
    expect(await failure({ ...files, ...modules("m/navBar.js"), "index.js": index })).toMatch(
      /nav-bar.js and .*navBar.js both need/,
    );
  });

  test("has no shape, whatever the option says", async () => {
    const project = {
      ...modules("forms/text-input.js"),
      "index.js": 'export * from "./**/*.js" with { import: "default", key: "pascal" };',
    };
    expect(Object.keys((await run(project, { options: { shape: "tree" } })).exports)).toEqual(["TextInput"]);
  });

  test("is not made by the option import", async () => {
    const project = { "m/a.js": "export const x = 1; export default 2;", "index.js": 'export * from "./m/*.js";' };
    expect({ ...(await run(project, { options: { import: "default" } })).exports }).toEqual({ x: 1 });
  });
});

describe("the names of lazy chunks", () => {
  const pages = modules("pages/about.js", "pages/blog/post.js");
  const chunksOf = async (source: string, options?: object) =>
    (await build({ ...pages, "index.js": source }, { options })).assets.filter((it) => it !== "main.js").sort();

  test.each(["p-[request]", "p[index]"])("%s is filled in as for an import() of a template", async (name) => {
    const comment = `/* webpackChunkName: "${name}" */`;
    const expected = await chunksOf(`import(${comment} \`./pages/\${globalThis.page}.js\`);`);
    expect(expected).toHaveLength(2);
    expect(await chunksOf(`import(${comment} "./pages/**/*.js");`)).toEqual(expected);
    for (const statement of [
      `import all from ${comment} "./pages/**/*.js"`,
      `${comment}\nimport all from "./pages/**/*.js"`,
    ]) {
      expect(await chunksOf(`${statement} with { load: "lazy" }; export default all;`)).toEqual(expected);
    }
  });

  test.each([
    ["page-[name]", ["page-about.js", "page-post.js"]],
    ["p/[path][name].[ext]", ["p/about.js.js", "p/blog/post.js.js"]],
    ["in-[folder]", ["in-.js", "in-blog.js"]],
    ["pages", ["pages.js"]],
  ])("chunkName: %s", async (chunkName, expected) => {
    const source = (more: string) =>
      `import all from "./pages/**/*.js" with { load: "lazy"${more} }; export default all;`;
    expect(await chunksOf(source(`, chunkName: "${chunkName}"`), { chunkName: "other" })).toEqual(expected);
    expect(await chunksOf(source(""), { chunkName })).toEqual(expected);
  });

  test("a prefetch comment reaches every file", async () => {
    const index =
      'import all from /* webpackPrefetch: true */ "./pages/**/*.js" with { load: "lazy" }; export default all;';
    const { stats } = await build({ ...pages, "index.js": index }, { target: "web" });
    expect(
      stats.toJson({ all: false, entrypoints: true, chunkGroupChildren: true }).entrypoints!.main.children!.prefetch,
    ).toHaveLength(2);
  });

  test("a file's name is no placeholder", async () => {
    const project = {
      ...modules("p/[path].js", "p/[folder].js", "p/[index].js"),
      "index.js": 'export default import("./p/*.js");',
    };
    const { assets } = await build(project, {
      options: { chunkName: "p-[name]" },
      optimization: { chunkIds: "named" },
    });
    expect(assets.sort()).toEqual(["main.js", "p-[folder].js", "p-[index].js", "p-[path].js"]);
  });

  test("a file's name cannot end the comment", async () => {
    const project = { ...modules('p/a"*/b.js'), "index.js": 'export default import("./p/**/*.js");' };
    expect(await (await run(project, { options: { chunkName: "[path][name]" } })).exports.default).toHaveLength(1);
  });

  test.each([
    ['load: "lazy", chunkName: "[hash]"', "no placeholder [hash]"],
    ['chunkName: "a"', 'Add load: "lazy"'],
  ])("with { %s } is an error", async (attributes, message) => {
    expect(await failure({ ...pages, "index.js": `import all from "./pages/*.js" with { ${attributes} };` })).toContain(
      message,
    );
  });
});

describe("a file that is not read", () => {
  const project = {
    "m/a.ts": "export default 1;",
    "m/b.ts": 'declare const log: string[]; log.push("b"); export const noDefault = 2;',
    "index.ts": 'import * as all from "./m/*"; export default all.a;',
  };

  test("has no bare import, which would outlive the variable", async () => {
    const { code } = await expand(project["index.ts"], { file: createProject(project).path("index.ts") });
    expect(code).toContain("b.ts");
    expect(code).not.toMatch(/import\s*"/);
  });

  test("still runs, and passes strict and noUnusedLocals, also if it is no module or has no types", async () => {
    const checks = { strict: true, noUnusedLocals: true, allowUnreachableCode: false, skipLibCheck: true };
    const compilerOptions = { ...checks, module: "preserve", target: "es2022", lib: ["es5"], types: [] };
    const { exports, log } = await run(
      {
        ...project,
        "m/c.svg": "",
        "m/d.ts": 'log.push("d");',
        "m/e.js": 'log.push("e");',
        "log.d.ts": "declare const log: string[];",
        "tsconfig.json": JSON.stringify({ compilerOptions }),
      },
      {
        resolve: { extensions: [".ts"] },
        rules: [
          { test: /\.ts$/, use: ["ts-loader", ours()] },
          { test: /\.svg$/, type: "asset" },
        ],
      },
    );
    expect([exports.default, log]).toEqual([1, ["b", "d", "e"]]);
  });
});

test("the manual's limit: a hoisted function that reads the variable before its file has run throws", async () => {
  const forms = [
    ['import * as all from "./m/*.js";', "all.a"],
    ['import { a } from "./m/*.js";', "a"],
  ];
  const outcomes = forms.map(([statement, name]) =>
    run({
      ...modules("m/a.js", "m/b.js"),
      "index.js": `${statement} import "./early.js"; export function read() { return ${name}; }`,
      "early.js": 'import { read } from "./index.js"; log.push(read());',
    }).then(
      ({ log }) => log.at(-1),
      (error) => error.name,
    ),
  );
  expect(await Promise.all(outcomes)).toEqual(["TypeError", "m/a.js"]);
});

describe("an object for each key that is read", () => {
  const api = {
    "m/a.js": 'export default "a";',
    "m/b.js": 'export default "b";',
    "m/count.js": "export default function () { this.calls = 1; return this.b; }",
  };

  test.each([
    ['[all.a, ((all) => all.a)({ a: "own" })]', ["a", "own"]],
    ['(() => { { const all = { a: "own" }; log.push(all.a); } return [all.a, log[0]]; })()', ["a", "own"]],
    ['(function (value = all.b) { var all = { b: "own" }; return [value, all.b]; })()', ["b", "own"]],
    ["Object.keys({ [all.b](all) {}, [all.a]: 1 })", ["b", "a"]],
    ['(() => { switch (all.b) { case "b": let all = 1; return [all]; } })()', [1]],
    ['(() => { const all$a = "own"; return [all.a, all$a]; })()', ["a", "own"]],
    ["(() => { const { a, b } = all; return [a, b, all.b]; })()", ["a", "b", "b"]],
    ["[all.missing, all.missing?.(), all.a]", [undefined, undefined, "a"]],
    ["[all.count(), all.calls, all.a]", ["b", 1, "a"]],
  ])("changes no value: %s", async (expression, expected) => {
    const index = `import * as all from "./m/*.js"; export default ${expression};`;
    expect((await run({ ...api, "index.js": index })).exports.default).toEqual(expected);
  });

  test("keeps each line, and the column of each word in the source map", async () => {
    const source = 'import * as all from "./m/*.js";\nfirst(all.a, all.b, second);\nthird();';
    const { code, map } = await expand(source, { file: createProject(api).path("index.js") });
    const traced = new TraceMap(map);
    for (const [word, line] of [
      ["first", 2],
      ["second", 2],
      ["third", 3],
    ] as const) {
      const columnIn = (text: string) => text.split("\n")[line - 1].indexOf(word);
      expect(originalPositionFor(traced, { line, column: columnIn(code) })).toMatchObject({
        line,
        column: columnIn(source),
      });
    }
  });

  test("leaves a comment's or a string's this unheeded", async () => {
    const project = {
      "m/list.js": '// Call this for a list.\nexport default () => "this list";',
      "m/admin.js": 'export default () => "SECRET";',
      "index.js": 'import * as api from "./m/*.js"; console.log(api.list());',
    };
    expect((await build(project, { mode: "production" })).read("main.js")).not.toContain("SECRET");
  });

  test("is made beside a banner that gives no code", async () => {
    const project = { "m/a.js": "export default 1;", "m/b.js": 'export default "SECRET";' };
    const index = 'import * as all from "./m/*.js"; console.log(all.a);';
    const result = await build(
      { ...project, "index.js": index },
      { mode: "production", options: { banner: () => "" } },
    );
    expect(result.read("main.js")).not.toContain("SECRET");
  });

  test("notices a new this across runs with the persistent cache", async () => {
    const project = createProject({
      ...api,
      "m/count.js": 'export default () => "none";',
      "index.js": 'import * as all from "./m/*.js"; export default all.count();',
    }).backdate();
    const setup = { cache: { type: "filesystem" as const, cacheDirectory: project.path("../cache") } };
    expect((await run(project, setup)).exports.default).toBe("none");
    expect((await run(project.write({ "m/count.js": api["m/count.js"] }), setup)).exports.default).toBe("b");
  });
});
