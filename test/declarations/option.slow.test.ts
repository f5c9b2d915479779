import fs from "node:fs";
import path from "node:path";
import { attempt, ours } from "../support/build";
import { buildInProcess, projectOf, watchInProcess } from "../support/bundler";
import { capturing, print } from "../support/print";
import { createProject, TOOLS, type Files, type Project } from "../support/project";
import { eventually, settled } from "../support/watch";

const compilerOptions = { strict: true, noEmit: true, module: "preserve", types: [] };
const files: Files = {
  "package.json": "{}",
  "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"] }),
  "src/p/a.ts": "export default 1;",
  "src/index.ts": 'import * as all from "./p/*.ts"; export default all.a satisfies number;',
};
function config(before: string[] = [], types: boolean | string = true) {
  const use = [...before, { loader: "esbuild-loader" }, { loader: "glob-import-loader", options: { types } }];
  const create = capturing({ use }, ({ cached }) => ({
    mode: "development",
    entry: "./src/index.ts",
    cache: cached && { type: "filesystem" },
    module: { rules: [{ test: /ts$/, use }] },
  }));
  return `module.exports = ${print(create)};`;
}

test.each([
  ["webpack", []],
  ["@rspack/core", []],
  ["webpack", ["thread-loader"]],
])("%s %j keeps the file fresh where the tsconfig includes it, and comes to rest", async (bundler, before) => {
  const project = createProject({ ...files, "webpack.config.js": config(before) })
    .use()
    .backdate();
  const watched = await watchInProcess(project, bundler);
  expect([watched.latest().errors, watched.latest().warnings, project.tsc().stdout]).toEqual([[], [], ""]);

  // No module of the build imports the second file.
  project.write({ "src/p/b.ts": 'export default "b";', "src/later.ts": 'export { default } from "./p/b*";' });
  await eventually(() => expect(project.read("src/glob-imports.d.ts")).toContain('"./p/b*"'));
  await settled(watched);
  expect(project.cli("types", "--check", "--no-config")).toMatchObject({ status: 0, stderr: "" });

  const { mtimeMs } = fs.statSync(project.path("src/glob-imports.d.ts"));
  project.write({ "src/p/a.ts": "export default 2;" });
  await settled(watched);
  expect(fs.statSync(project.path("src/glob-imports.d.ts")).mtimeMs).toBe(mtimeMs);
});

test("a cached build writes the file again once it is gone, at the path that the option names", async () => {
  const project = createProject({ ...files, "webpack.config.js": config([], "src/types/globs.d.ts") })
    .use()
    .backdate();
  for (let round = 0; round < 2; round++) await buildInProcess(project.backdate(), "webpack", { cached: true });
  project.remove("src/types");
  await buildInProcess(project, "webpack", { cached: true });
  expect(project.tsc().stdout).toBe("");
});

test("each file is typed by the options of its own rule", async () => {
  const project = createProject({
    ...files,
    "src/index.ts": 'import "./tree.ts";',
    "src/tree.ts": 'import all from "./p/*.ts"; export default all.a.default satisfies number;',
  });
  const rules = [
    { test: /index\.ts$/, use: ["esbuild-loader", ours({ types: true })] },
    { test: /tree\.ts$/, use: ["esbuild-loader", ours({ shape: "tree" })] },
  ];
  await attempt(project, { entry: "./src/index.ts", rules });
  expect(project.tsc().stdout).not.toContain("tree.ts(");
});

describe("the file depends only on the sources and the config", () => {
  const typed = (options = {}) => ({ loader: "glob-import-loader", options: { types: true, ...options } });
  /** An alias leads to `src/p`. */
  const withConfigs = (more: Files, configs: { rules: object[]; alias?: string }[]) =>
    projectOf(
      { ...files, ...more },
      capturing({ configs }, ({ isRspack, here }) =>
        configs.map(({ rules, alias, ...config }) => ({
          entry: "./src/index.ts",
          cache: { type: isRspack ? "persistent" : "filesystem" },
          module: { rules: [{ test: /ts$/, loader: "esbuild-loader" }, ...rules] },
          resolve: { alias: alias ? { [alias]: here("src/p") } : {} },
          ...config,
        })),
      ),
    );

  /** The command finds the file as it would have written it. */
  async function buildAndCheck(project: Project, bundler = "webpack") {
    const report = await buildInProcess(project, bundler);
    expect([report.errors, project.cli("types", "--check").stdout]).toEqual([
      [],
      "src/glob-imports.d.ts is up to date.\n",
    ]);
    return report;
  }

  test.each(["webpack", "@rspack/core"])("with two rules and the cache of %s", async (bundler) => {
    const lazy = 'import all from "./p/a*"; export default all.a().then((it) => it.default satisfies number);';
    const project = withConfigs({ "src/lazy.ts": lazy, "src/index.ts": 'import "./lazy.ts";' }, [
      {
        rules: [
          { test: /index/, ...typed() },
          { test: /lazy/, ...typed({ shape: "object", load: "lazy" }) },
        ],
      },
    ]);
    await buildAndCheck(project.backdate(), bundler);
    await buildAndCheck(project.write({ "src/index.ts": 'import "./lazy.ts"; // edited' }), bundler);
    await buildAndCheck(project.write({ "src/a.test.ts": 'import "./p/*.ts";' }), bundler);
    expect(project.tsc().stdout).not.toContain("lazy.ts(");
  });

  test.each([[[]], [["one"]]])(
    "with two configs that have an alias each, and dependencies: %j",
    async (dependencies) => {
      const source = (alias: string) =>
        `import * as all from "${alias}/*.ts"; export default all.a satisfies number;\n// @ts-expect-error\nall.b;`;
      const config = (name: string) => ({
        name,
        entry: `./src/${name}.ts`,
        output: { filename: `${name}.js` },
        alias: `@${name}`,
        rules: [typed()],
      });
      const project = withConfigs({ "src/one.ts": source("@one"), "src/two.ts": source("@two") }, [
        config("one"),
        { ...config("two"), dependencies },
      ]);
      for (let round = 0; round < 2; round++) await buildAndCheck(project.backdate());
      expect(project.tsc().stdout).toBe("");
    },
  );

  test("a bad glob in a file that is not built costs that import alone", async () => {
    const bad =
      'import { Nope } from "./p/a*";\nimport good from "./p/*s"; export default [Nope, good[0].default satisfies number];';
    const project = withConfigs({ "src/bad.ts": bad }, [{ rules: [typed()] }]);
    expect((await buildInProcess(project)).warnings).toEqual([expect.stringMatching(/has no type: .*bad.ts:1:22/)]);
    expect(project.tsc().stdout).toMatch(/^src\/bad.ts\(1,.*\n$/);
  });
});

test("vite build writes it in create-vite's layout", () => {
  const project = createProject({
    ...files,
    "tsconfig.json":
      '{ "files": [], "references": [{ "path": "./tsconfig.node.json" }, { "path": "./tsconfig.app.json" }] }',
    "tsconfig.app.json": files["tsconfig.json"],
    "tsconfig.node.json": '{ "include": ["vite.config.ts"] }',
    "index.html": '<script type="module" src="/src/index.ts"></script>',
    "vite.config.ts":
      'import globs from "glob-import-loader/vite"; export default { plugins: [globs({ types: true })] };',
  }).use();
  expect(project.node(path.join(TOOLS, "vite/bin/vite.js"), "build")).toMatchObject({ status: 0 });
  expect(project.node(path.join(TOOLS, "typescript/bin/tsc"), "-p", "tsconfig.app.json").stdout).toBe("");
  expect(project.cli("types", "--check")).toMatchObject({ status: 0, stderr: "" });
});

describe("the command", () => {
  test("chooses a place that the tsconfig includes", () => {
    const project = createProject(files);
    expect(project.cli("types", "src")).toMatchObject({ stdout: "Wrote src/glob-imports.d.ts.\n", stderr: "" });
    expect(project.tsc().stdout).toBe("");
  });

  test("keeps up a file from an earlier run, and warns that tsc does not read it", () => {
    expect(createProject({ ...files, "glob-imports.d.ts": "" }).cli("types")).toMatchObject({
      stdout: "Wrote glob-imports.d.ts.\n",
      stderr: expect.stringContaining("tsconfig.json does not include glob-imports.d.ts"),
    });
  });

  test.each([
    [
      "next.config.mjs",
      'import { withGlobImports } from "glob-import-loader/next"; export default withGlobImports({}, OPTIONS);',
    ],
    [
      "next.config.js",
      'module.exports = require("glob-import-loader/next").withGlobImports(async () => ({}), OPTIONS);',
    ],
    [
      "vite.config.ts",
      'import globs from "glob-import-loader/vite"; export default { plugins: [globs(OPTIONS)] as unknown[] };',
    ],
  ])("reads the options in %s, unless told not to", (name, text) => {
    const project = createProject({
      ...files,
      "src/index.ts": 'import all from "./p/*.ts"; export default all.a.default;',
      [name]: text.replace("OPTIONS", '{ shape: "object" }'),
    }).use();
    expect([project.cli("types").stderr, project.tsc().stdout]).toEqual(["", ""]);
    expect([project.cli("types", "--no-config").stderr, project.tsc().stdout]).toEqual([
      "",
      expect.stringContaining("'a'"),
    ]);
  });

  test.each([
    ["vue.config.js", "", 0, "vue.config.js is not read, so the default options are used"],
    ["webpack.config.js", "module.exports = {};", 0, "does not give src/index.ts to glob-import-loader"],
    ["webpack.config.js", "module.exports = (config) => config.module.rules;", 2, "a framework's hook"],
    [
      "webpack.config.ts",
      "export default {} as object;",
      process.features.typescript ? 0 : 2,
      process.features.typescript ? "does not give" : "--import tsx",
    ],
  ])("says what it makes of %s: %s", (name, text, status, message) => {
    expect(createProject({ ...files, [name]: text }).cli("types")).toMatchObject({
      status,
      stderr: expect.stringContaining(message),
    });
  });
});
