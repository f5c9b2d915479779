import fs from "node:fs";
import path from "node:path";
import { contentOf } from "../support/bundler";
import { everyForm, valuesUnderWebpack } from "../support/every-form";
import { createProject, named, sheets, sheetsIn, TOOLS, type Files, type Project } from "../support/project";

const esbuild = require("esbuild");
const globImports = require("glob-import-loader/esbuild");

afterAll(() => esbuild.stop());

const settingsOf = (project: Project, more: object) => ({
  absWorkingDir: project.dir,
  entryPoints: ["main.js"],
  bundle: true,
  outdir: "dist",
  logLevel: "silent",
  plugins: [globImports()],
  ...more,
});

async function build(project: Project, more: object = {}) {
  const { errors, warnings } = await esbuild.build(settingsOf(project, more)).catch((failure) => failure);
  return { errors: errors.map(({ text }) => text), warnings: warnings.map(({ text }) => text) };
}

const QUIET = { errors: [], warnings: [] };
const loading = (name: string, filter: RegExp, change: (text: string) => string) => ({
  name,
  setup: (it) => it.onLoad({ filter }, ({ path }) => ({ contents: change(fs.readFileSync(path, "utf8")) })),
});

test("every form gives what webpack gives", async () => {
  const project = createProject({
    ...everyForm,
    "tsconfig.json": JSON.stringify({ compilerOptions: { paths: { "@/*": ["./src/*"] } } }),
    "main.js": 'import { values } from "./src/forms.js"; values().then(console.log);',
  });
  expect(await build(project, { platform: "node" })).toEqual(QUIET);
  expect(JSON.parse(project.node("dist/main.js").stdout)).toEqual(await valuesUnderWebpack(project));
});

test.each<[string, Files, Files, object]>([
  [
    "an alias, with odd names",
    { "main.js": 'import "ui/*.js";' },
    { "main.js": 'import "ui/a b.js"; import "ui/c#.js";' },
    { alias: { ui: "./m" } },
  ],
  [
    "a package's conditions",
    { "main.js": 'import "kit/*";' },
    { "main.js": 'import "kit/server";' },
    { platform: "node" },
  ],
  [
    "nested CSS",
    { "main.js": 'import "./a.css";', "b.css": '@import "./css/*.css" print;' },
    { "main.js": 'import "./a.css";', "b.css": '@import "./css/x.css" print; @import "./css/y.css" print;' },
    {},
  ],
  [
    "a file that is taken as text",
    { "main.js": 'import a from "./t.jsx"; log(a);' },
    {},
    { loader: { ".jsx": "text" } },
  ],
  ["no glob", { "main.js": 'import "./m/a b.js"; import "./[id].js";' }, {}, { sourcemap: true }],
])("%s gives the bytes of its imports by hand", async (_, globbed, byHand, settings) => {
  const exports = { "./*": { node: "./node/*.js", default: "./web/*.js" } };
  const files = {
    ...Object.fromEntries(["m/a b.js", "m/c#.js", "[id].js"].map((it) => [it, `log("${it}");`])),
    "node_modules/kit/package.json": JSON.stringify({ exports }),
    "node_modules/kit/node/server.js": "log(1);",
    "node_modules/kit/web/client.js": "log(2);",
    ...sheets("css/x.css", "css/y.css"),
    "a.css": '@import "./b.css";',
    "t.jsx": 'import "./m/*.js";',
    ...globbed,
  };
  const ours = createProject(files);
  const theirs = createProject({ ...files, ...byHand });
  expect([await build(ours, settings), await build(theirs, { ...settings, plugins: [] })]).toEqual([QUIET, QUIET]);
  expect(contentOf(ours)).toEqual(contentOf(theirs));
});

test("the source map leads to the user's own column", async () => {
  const code = 'import "./m/*.js"; throw new Error("here");';
  const project = createProject({ ...named("m/a.js", "m/b.js"), "main.js": code });
  await build(project, { sourcemap: true, platform: "node" });
  const { stderr } = project.node("--enable-source-maps", "dist/main.js");
  expect(stderr).toContain(`${project.path("main.js")}:1:${code.indexOf("new") + 1}`);
});

test("a mistake is an error, and no match a warning", async () => {
  const project = createProject({ ...named("m/a.js"), "main.js": 'import "./m/*.ts";' });
  expect(await build(project)).toEqual({ errors: [], warnings: [expect.stringMatching(/main\.js:1:8: .*no file/)] });
  project.write({ "main.js": 'import { b } from "./m/*.js";' });
  expect((await build(project)).errors).toEqual([expect.stringMatching(/main\.js:1:19: "\.\/m\/\*\.js": /)]);
});

test("the option types writes what the command writes", async () => {
  const project = createProject({ ...named("m/a.ts"), "main.ts": 'import all from "./m/*.ts"; console.log(all);' });
  expect(await build(project, { entryPoints: ["main.ts"], plugins: [globImports({ types: true })] })).toEqual(QUIET);
  expect(project.cli("types", "--check")).toMatchObject({ status: 0 });
});

test("include changes nothing for the files that it names, and a glob in any other is an error", async () => {
  const project = createProject({
    ...named("m/a.js", "m/b.js"),
    "main.js": 'import "./routes.js";',
    "routes.js": 'import all from "./m/*.js"; console.log(all);',
  });
  expect(await build(project)).toEqual(QUIET);
  expect(await build(project, { outdir: "build", plugins: [globImports({ include: /routes\.js$/ })] })).toEqual(QUIET);
  expect(project.read("build/main.js")).toBe(project.read("dist/main.js"));
  const { errors } = await build(project, { plugins: [globImports({ include: /main\.js$/ })] });
  expect(errors).toEqual([expect.stringMatching(/not expanded.* Add it to the option "include"/)]);
  expect(() => globImports({ include: "routes.js" })).toThrow('"include" must be a regular expression');
});

describe("beside another plugin that loads the file", () => {
  const files = { ...named("m/a.js"), "main.js": 'import { a } from "./m/*.js"; console.log(a, WORD);' };
  const other = () => loading("words", /main\.js$/, (text) => text.replace("WORD", '"replaced"'));

  test.each([
    ["before", () => [other(), globImports()], /this glob was not expanded.*wrap/],
    ["after", () => [globImports(), other()], /the plugin "words" loads this file too.*wrap/],
  ])("one that stands %s ours is an error that says what to do", async (_, plugins, message) => {
    expect((await build(createProject(files), { plugins: plugins() })).errors).toEqual([
      expect.stringMatching(message),
    ]);
  });

  test.each([
    ["with a variable", "console.log(import(`./m/${process.argv[2]}/*.js`));", true],
    ["with no bundling", 'import "./m/*.js";', false],
  ])("a glob %s is such an error too, and none once we get its file", async (_, main, bundle) => {
    const project = createProject({ ...named("m/a.js", "m/en/a.js"), "main.js": main });
    const errorsWith = async (...plugins: object[]) => (await build(project, { bundle, plugins })).errors;
    const unreached = [expect.stringMatching(/main\.js: "\.\/m\/.*\*\.js": this glob was not expanded/)];
    expect(await errorsWith(other(), globImports())).toEqual(unreached);
    expect(await errorsWith(globImports({ include: /routes/ }))).toEqual(unreached);
    expect(await errorsWith(globImports({ wrap: [other()] }))).toEqual([]);
    expect(await errorsWith(globImports())).toEqual([]);
    expect(await build(project.link("linked", "."), { bundle, entryPoints: ["linked/main.js"] })).toEqual(QUIET);
  });

  test("with wrap, both have it", async () => {
    const project = createProject(files);
    expect(await build(project, { plugins: [globImports({ wrap: [other()] })] })).toEqual(QUIET);
    expect(project.node("dist/main.js").stdout).toBe("m/a.js replaced\n");
  });
});

test("tsup, with and without bundling", () => {
  const project = createProject({
    "package.json": '{ "type": "module" }',
    ...named("src/m/a.ts", "src/m/b.tsx"),
    "src/index.ts": 'import { default as all } from "./m/*"; console.log(all.join());',
    "tsup.config.js": `import globImports from "glob-import-loader/esbuild";
      const both = { format: "esm", esbuildPlugins: [globImports()] };
      export default [{ ...both, entry: ["src/index.ts"] }, { ...both, entry: ["src"], bundle: false, outDir: "lib" }];`,
  }).use();
  expect(project.node(path.join(TOOLS, "tsup/dist/cli-default.js"))).toMatchObject({ status: 0, stderr: "" });
  for (const folder of ["dist", "lib"])
    expect(project.node(`${folder}/index.js`).stdout).toBe("src/m/a.ts,src/m/b.tsx\n");
});

test.each([
  ["esm", "dist/index.mjs"],
  ["cjs", "dist/index.js"],
])("with no bundling, tsup's %s requests each match by the extension that it is written with", (format, built) => {
  const project = createProject({
    ...named("src/m/a.ts", "src/m/b.mts", "src/m/c.js"),
    "package.json": "{}",
    "src/index.ts": 'import { default as all } from "./m/*.{ts,mts,js}"; console.log(all.join());',
    "tsup.config.mjs": `import globImports from "glob-import-loader/esbuild";
      export default { entry: ["src"], bundle: false, esbuildPlugins: [globImports()] };`,
  }).use();
  expect(project.node(path.join(TOOLS, "tsup/dist/cli-default.js"), "--format", format)).toMatchObject({
    status: 0,
    stderr: "",
  });
  expect(project.node(built).stdout).toBe("src/m/a.ts,src/m/b.mts,src/m/c.js\n");
});

describe("the manual's recipes", () => {
  const { examples } = require("../support/docs");
  function runRecipe(heading: string, files: Files) {
    const project = createProject({ ...files, "build.mjs": examples("docs/bundlers.md", heading)[0] }).use();
    expect(project.node("build.mjs")).toMatchObject({ status: 0, stderr: "" });
    return project;
  }

  test("esbuild", () => {
    const project = runRecipe("esbuild and tsup", {
      ...named("src/m/a.js"),
      "src/main.js": 'import { a } from "./m/*"; console.log(a);',
    });
    expect(project.node("dist/main.js").stdout).toBe("src/m/a.js\n");
  });

  test("Svelte", () => {
    const project = runRecipe("Beside other plugins", {
      "src/m/Card.svelte": "<p>a card</p>",
      "src/App.svelte":
        '<script>import all from "./m/*.svelte" with { shape: "object", import: "default" };</script><all.Card />',
      "src/main.js": 'import App from "./App.svelte"; console.log(App);',
    });
    expect(project.read("dist/main.js")).toContain("a card");
  });

  test("Sass", () => {
    const project = runRecipe("Sass", {
      ...sheets("src/parts/_a.scss", "src/parts/b.scss"),
      "src/_all.scss": '@use "parts/*";',
      "src/main.scss": '@use "all";',
    });
    expect(sheetsIn(project.read("dist/main.css"))).toEqual(["src/parts/_a.scss", "src/parts/b.scss"]);
  });
});
