import { build } from "../support/build";
import { createProject, modules, sheets } from "../support/project";

const files = { ...modules("lib/10.js", "lib/2.js"), "src/index.js": '// first\nimport "L/*.js";\n' };
const config = `{ resolve: { alias: { L: process.cwd() + "/lib" } },
  module: { rules: [{ test: /\\.css$/, loader: "glob-import-loader" }, { oneOf: [{ test: /\\.js$/, use: ["babel-loader", { loader: "glob-import-loader", options: { sort: "natural" } }] }] }] } }`;
const expanded = '// first\nimport "L/2.js"; import "L/10.js";\n';

test("list takes the config for a file like any other, unless it has a GlobEntryPlugin", () => {
  const project = createProject({ ...files, "webpack.config.js": `module.exports = ${config};` });
  expect(project.cli("list", "webpack.config.js")).toMatchObject({
    status: 0,
    stdout: "webpack.config.js holds no glob.\n",
  });
  project.write({ "webpack.config.js": `module.exports = ${config}; () => require("./lib/*.js");` });
  expect(project.cli("list", "webpack.config.js").stdout).toContain("match    lib/2.js");
});

describe("expand", () => {
  test.each([
    ["webpack.config.js", `module.exports = ${config};`],
    ["webpack.config.cjs", `module.exports = async () => (${config});`],
    ["webpack.config.js", `module.exports = [{ name: "other" }, () => (${config})];`],
    ["webpack.config.mjs", `export default ${config};`],
    [
      "webpack.config.js",
      `module.exports = ${config.replace(/\{ loader: "glob-import-loader", options.*? \} \}/, '"glob-import-loader?sort=natural&maxFiles=9"')};`,
    ],
  ])("answers as %s would: %s", (name, text) => {
    expect(createProject({ ...files, [name]: text }).cli("expand", "src/index.js")).toMatchObject({
      status: 0,
      stdout: expanded,
      stderr: "",
    });
  });

  const rule = '{ test: /\\.js$/, loader: "glob-import-loader", options: { sort: "natural" } }';
  test.each([
    `{ rules: [{ rules: [${rule}] }] }`,
    `false, { oneOf: [{ resourceQuery: /raw/ }, { rules: [{ oneOf: [${rule}] }] }] }`,
    `{ issuer: /\\.[jt]sx?$/, rules: [${rule}] }`,
    '{ rules: [{ use: () => [{ loader: "glob-import-loader", options: { sort: "natural" } }] }] }',
  ])("each command finds the options in %s", (rules) => {
    const project = createProject({
      ...files,
      "src/index.js": 'import * as all from "../lib/*.js";',
      "webpack.config.js": `module.exports = { module: { rules: [${rules}] } };`,
    });
    project.cli("types", "src");
    const outputs = [
      ...["expand", "list"].map((it) => project.cli(it, "src/index.js").stdout),
      project.read("glob-imports.d.ts"),
    ];
    for (const output of outputs) expect(output).toMatch(/lib\/2\b[^]*lib\/10\b/);
  });

  test("takes --config, --config-name, --mode and --env", () => {
    const text = `module.exports = (env, argv) => [{ module: { rules: [{ loader: "glob-import-loader" }] } },
      { name: "app", ...(env.on && env.level === "a=b" && argv.mode === "development" && ${config}) }];`;
    const flags = [
      "--config",
      "build/app.js",
      "--config-name",
      "app",
      "--mode",
      "development",
      "--env",
      "on",
      "--env",
      "level=a=b",
    ];
    expect(createProject({ ...files, "build/app.js": text }).cli("expand", "src/index.js", ...flags).stdout).toBe(
      expanded,
    );
  });

  test("uses the defaults with no config, and prints a file without globs as it is", () => {
    const project = createProject({
      ...sheets("c/a.scss"),
      "a.scss": '@use "c/*"; @use "none/*";',
      "b.js": "\uFEFFlet a;\r\n",
    });
    expect(project.cli("expand", "a.scss")).toMatchObject({
      status: 0,
      stdout: '@use "./c/a.scss"; ',
      stderr: expect.stringMatching(/^warning: .*none/),
    });
    expect(project.cli("expand", "b.js").stdout).toBe("\uFEFFlet a;\r\n");
  });

  test("prints what the next loader gets", async () => {
    const project = createProject({
      "p/a.ts": "export default 1;",
      "index.ts": 'import * as all from "./p/*"; export default all;',
      "ts-loader/index.js": "module.exports = (text) => `export default ${JSON.stringify(text)}`;",
      "webpack.config.js": `module.exports = { resolve: { extensions: [".ts"] },
        module: { rules: [{ test: /\\.ts$/, use: "./ts-loader/index.js" }, { test: /\\.ts$/, enforce: "pre", use: "glob-import-loader" }] } };`,
    });
    const { exports } = (await build(project, require(project.path("webpack.config.js")))).run();
    expect(exports.default).toContain('from "./p/a";');
    expect(project.cli("expand", "index.ts").stdout).toBe(exports.default);
  });
});

describe("list", () => {
  const project = () =>
    createProject({
      ...modules("a.js", ".b.js", "c.test.js", "d.js", "node_modules/x/e.js", "dist/main.js"),
      "env.d.ts": "",
      "index.js": '\nimport "./**/*.{js,ts}" with { ignore: "*.test.js" };',
      "webpack.config.cjs":
        'module.exports = { module: { rules: [{ loader: "glob-import-loader", options: { filter: ({ key }) => key !== "d" } }] } };',
    });

  test("prints line, base, matches, and what was skipped and why", () => {
    expect(project().cli("list", "index.js").stdout.split("\n")).toEqual([
      'index.js:2 "./**/*.{js,ts}"',
      "  base     .",
      "  match    a.js",
      "  skipped  .b.js (a dotfile)",
      '  skipped  c.test.js (matches "ignore")',
      '  skipped  d.js (dropped by "filter")',
      "  skipped  dist (the build's output folder)",
      "  skipped  env.d.ts (a declaration file)",
      "  skipped  index.js (the importing file)",
      "  skipped  node_modules (a node_modules folder)",
      "",
    ]);
  });

  test("--json", () => {
    const it = project();
    expect(JSON.parse(it.cli("list", "index.js", "--json").stdout)).toEqual([
      {
        pattern: "./**/*.{js,ts}",
        line: 2,
        column: 8,
        bases: [it.dir],
        matches: [{ file: it.path("a.js"), request: "./a.js", key: "a" }],
        skipped: expect.arrayContaining([{ file: it.path(".b.js"), reason: "a dotfile" }]),
      },
    ]);
  });
});

test("--help and --version", () => {
  const project = createProject();
  expect(project.cli("--help")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("types [files or folders]"),
  });
  expect(project.cli("--version").stdout.trim()).toBe(require("../../package.json").version);
});

test.each([
  [[], {}, 2, "Name a command"],
  [["build"], {}, 2, 'Unknown command "build"'],
  [["list", "--yaml"], {}, 2, "--yaml"],
  [["expand", "a.js", "--json"], {}, 2, "--json belongs to the command list"],
  [["expand"], {}, 2, "takes one file"],
  [["expand", "gone.js"], {}, 2, "no file or folder at gone.js"],
  [["expand", "."], {}, 2, "is a folder"],
  [["types", "gone"], {}, 2, "no file or folder at gone"],
  [["types", "--out", "a.js/x.d.ts"], {}, 1, "Cannot write"],
  [["list", "a.js", "-c", "gone.js"], {}, 2, "no config at gone.js"],
  [["list", "a.js"], { "webpack.config.js": "module.exports = {" }, 2, "Cannot use the config"],
  [["list", "a.js"], { "webpack.config.js": 'require("gone")' }, 2, "Cannot find module 'gone'"],
  [["list", "a.js"], { "webpack.config.js": "module.exports = 1" }, 2, "exports no object"],
  [["list", "a.js"], { "webpack.config.js": "module.exports = { module: { rules: [{ tset: 1 }] } }" }, 2, "tset"],
  [["list", "a.js"], { "a.js": 'import a from "./*" with { load: "soon" };' }, 1, "a.js:1:15"],
])("%j with %j gives one line and exit code %i", (args, more, status, message) => {
  const result = createProject({ "a.js": "", ...more }).cli(...args);
  expect(result).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(/^error: .*\n$/) });
  expect(result.stderr).toContain(message);
});
