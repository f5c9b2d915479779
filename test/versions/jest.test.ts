import { spawn } from "node:child_process";
import { examples } from "../support/docs";
import { everyForm, valuesUnderWebpack } from "../support/every-form";
import { createProject, named, type Files, type Project, type Toolset } from "../support/project";
import { eventually } from "../support/watch";

const babel = { "babel.config.json": '{ "presets": [["@babel/preset-env", { "targets": { "node": "current" } }]] }' };
const config = (more: object, transformer?: string) => ({
  "jest.config.js": `module.exports = ${JSON.stringify({ cacheDirectory: "<rootDir>/../cache", transform: { "\\.[cm]?[jt]s$": ["glob-import-loader/jest", { transformer }] }, ...more })};`,
});
const saving = (imports: string, expression: string) =>
  `import { writeFileSync } from "fs"; ${imports}\ntest("saves", async () => writeFileSync("saved.json", ${expression}));`;

function runJest(project: Project, ...args: string[]) {
  const { status, stdout, stderr } = project.node(
    "../node_modules/jest/bin/jest.js",
    "--runInBand",
    "--no-color",
    ...args,
  );
  return { status, output: stdout + stderr };
}

function saved(project: Project) {
  expect(runJest(project)).toMatchObject({ output: expect.stringContaining("1 passed"), status: 0 });
  return JSON.parse(project.read("saved.json"));
}

describe.each<[number, Toolset]>([
  [27, "oldest"],
  [28, "older"],
  [29, "previous"],
  [30, "newest"],
])("Jest %i", (version, toolset) => {
  const withBabel = (files: Files) => createProject({ "package.json": "{}", ...babel, ...files }).use(toolset);

  test("every form and shape is as under webpack", async () => {
    const project = withBabel({ ...everyForm, ...config({ moduleNameMapper: { "^@/(.*)$": "<rootDir>/src/$1" } }) });
    const expected = await valuesUnderWebpack(project);
    expect(
      saved(project.write({ "a.test.js": saving('import { values } from "./src/forms.js";', "await values()") })),
    ).toEqual(expected);
  });

  test("a mapper for a type or for one file holds for a match, as it does by hand", () => {
    const moduleNameMapper = {
      "^@/.*\\.svg$": "<rootDir>/stub.js",
      "^@/m/b\\.js$": "<rootDir>/fake.js",
      "^@/(.*)$": "<rootDir>/$1",
    };
    const project = withBabel({
      ...named("stub.js", "fake.js", "m/a.js", "m/b.js"),
      "img/a.svg": "<svg/>",
      ...config({ moduleNameMapper }),
    });
    const valueOf = (imports: string) =>
      saved(project.write({ "a.test.js": saving(imports, "JSON.stringify([img, m].flat())") }));
    const byHand = valueOf(
      'import img from "@/img/a.svg"; import a from "@/m/a.js"; import b from "@/m/b.js"; const m = [a, b];',
    );
    expect(byHand).toContain("fake.js");
    expect(valueOf('import { default as img } from "@/img/*.svg"; import { default as m } from "@/m/*.js";')).toEqual(
      byHand,
    );
  });

  test("generated functions do not count in a file's coverage", () => {
    const source = `import lazy from "./m/*.js" with { load: "lazy", import: "default" }; import merged from "./m/*.js" with { shape: "merge" };
      import getters from "./m/*.js" with { load: "getter", import: "default" }; import tree from "./m/*.js" with { load: "getter", shape: "tree" };
      export default [lazy, merged, getters, tree, import("./m/*.js", { with: { load: "lazy" } })];`;
    const project = withBabel({
      ...named("m/a.js"),
      "s.js": source,
      "a.test.js": 'import "./s.js"; test("loads", () => {});',
      ...config({}),
    });
    expect(runJest(project, "--coverage", "--collectCoverageFrom=s.js", "--coverageReporters=text").output).toMatch(
      /s\.js( +\| +100){4}/,
    );
  });

  test("a transformer that is created asynchronously", () => {
    const transformer =
      'exports.createTransformer = async () => ({ process: (code) => ({ code: code.replace("WORD", "late") }) });';
    const test =
      'test("saves", () => require("fs").writeFileSync("saved.json", JSON.stringify([require("./m/*.js"), "WORD"])));';
    const project = withBabel({
      "m/a.js": "module.exports = 1;",
      "late.js": transformer,
      "a.test.js": test,
      ...config({}, "<rootDir>/late.js"),
    });
    // Jest itself waits for one from version 29 on.
    if (version > 28) expect(saved(project)).toEqual([[1], "late"]);
    else expect(runJest(project).status).toBe(1);
  });

  const wrapped = (more: object) => ({
    "jest.config.js": `${examples("docs/tools.md", "Jest")[0]} Object.assign(module.exports, ${JSON.stringify({ cacheDirectory: "<rootDir>/../cache", ...more })});`,
  });

  test("--findRelatedTests follows a glob, also to a file that came after the last run", () => {
    const project = withBabel({
      ...named("m/a.js", "other.js"),
      ...wrapped({}),
      "a.test.js": 'import "./m/*.js"; test("loads", () => {});',
    });
    const related = (file: string) => runJest(project, "--findRelatedTests", file).output;
    expect(related("m/a.js")).toContain("1 passed");
    expect(related("other.js")).toContain("No tests found");
    project.write({ "m/b.js": 'throw new Error("broken");' });
    expect(related("m/b.js")).toContain("1 failed");
  });

  if (version >= 29) {
    test.each(["--watchAll", "--watch"])("%s sees a new file", async (flag) => {
      const project = withBabel({
        ...named("m/a.js"),
        ...(flag === "--watch" ? wrapped : config)({ watchman: false, watchPathIgnorePatterns: ["saved"] }),
        ".gitignore": "node_modules\nsaved.json",
        "a.test.js": saving('import { default as all } from "./m/*.js";', "all.join()"),
      });
      project.git("init");
      project.git("add", ".");
      project.git("commit", "-m", "First");
      const jest = spawn(process.execPath, ["../node_modules/jest/bin/jest.js", flag], { cwd: project.dir });
      let printed = "";
      for (const stream of [jest.stdout, jest.stderr]) stream.on("data", (data) => (printed += data));
      try {
        await eventually(() => expect(printed).toMatch(/Ran all test suites|No tests found/), 60_000);
        project.write(named("m/b.js"));
        await eventually(() => expect(project.read("saved.json")).toBe("m/a.js,m/b.js"), 60_000);
      } finally {
        jest.kill();
      }
    });
  }

  if (version !== 27 && version !== 30) return;

  test("ts-jest checks a test against the expanded modules that it imports", () => {
    const compilerOptions = {
      strict: true,
      target: "es2020",
      module: "commonjs",
      types: ["jest", "node"],
      skipLibCheck: true,
    };
    const project = withBabel({
      ...named("m/a.ts", "m/b.ts"),
      "tsconfig.json": JSON.stringify({ compilerOptions }),
      "jest.config.js": `${examples("docs/tools.md", "Jest")[1]} Object.assign(module.exports, { cache: false, moduleNameMapper: { "^@/(.*)$": "<rootDir>/$1" } });`,
      "all.ts": 'import all from "@/m/*.ts"; export default all;',
      "a.test.ts": saving('import all from "./all";', "JSON.stringify(all.map((it) => it.default.length))"),
    });
    expect(saved(project)).toEqual([6, 6]);
  });
});
