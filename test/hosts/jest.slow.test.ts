import path from "node:path";
import { examples } from "../support/docs";
import { everyForm, valuesUnderWebpack } from "../support/every-form";
import { createProject, TOOLS, type Files, type Project } from "../support/project";

const tools = ["glob-import-loader", "babel-jest", "ts-jest", "@swc/jest", "@babel/preset-env", "typescript"];
const babel = { "babel.config.json": '{ "presets": [["@babel/preset-env", { "targets": { "node": "current" } }]] }' };
const exporting = (...names: string[]) => Object.fromEntries(names.map((it) => [it, `export default "${it}";`]));

function jestProject(files: Files, options: object = {}, config: object = {}) {
  const transform = { "\\.[cm]?[jt]sx?$": ["glob-import-loader/jest", options] };
  const whole = { transform, cacheDirectory: "<rootDir>/../cache", ...config };
  return createProject({
    ...babel,
    "package.json": "{}",
    "jest.config.cjs": `module.exports = ${JSON.stringify(whole)};`,
    ...files,
  }).install(...tools);
}

function runJest(project: Project, ...args: string[]) {
  const flags = project.read("package.json").includes("module") ? ["--experimental-vm-modules"] : [];
  const jestBin = path.join(TOOLS, "jest/bin/jest.js");
  const { status, stdout, stderr } = project.node(...flags, jestBin, "--runInBand", "--no-color", ...args);
  return { status, output: stdout + stderr };
}

/** A test file that saves what `expression` gives. */
const saving = (imports: string, expression: string) => `import { writeFileSync } from "node:fs"; ${imports}
  test("saves", async () => writeFileSync("saved.json", ${expression}));`;

function saved(project: Project) {
  expect(runJest(project)).toMatchObject({ output: expect.stringContaining("1 passed"), status: 0 });
  return JSON.parse(project.read("saved.json"));
}

const tsconfig = (module: string) => ({
  allowJs: true,
  esModuleInterop: true,
  isolatedModules: true,
  target: "es2022",
  module,
  moduleResolution: module === "commonjs" ? "node10" : "bundler",
});
const TRANSFORMERS: [string, string, unknown][] = [
  ["babel-jest", "commonjs", undefined],
  ["babel-jest", "module", undefined],
  ["ts-jest", "commonjs", ["ts-jest", { tsconfig: tsconfig("commonjs") }]],
  ["ts-jest", "module", ["ts-jest", { useESM: true, tsconfig: tsconfig("esnext") }]],
  ["@swc/jest", "commonjs", "@swc/jest"],
  ["@swc/jest", "module", "@swc/jest"],
];

describe.each(TRANSFORMERS)("%s, type %s", (_, type, transformer) => {
  const manifest = { "package.json": JSON.stringify({ type }) };

  test("every form and shape is as under webpack", async () => {
    const project = jestProject(everyForm, { transformer }, { moduleNameMapper: { "^@/(.*)$": "<rootDir>/src/$1" } });
    const expected = await valuesUnderWebpack(project);
    project.write({ ...manifest, "a.test.js": saving('import { values } from "./src/forms.js";', "await values()") });
    expect(saved(project)).toEqual(expected);
  });

  test("stack traces and coverage keep the user's lines", () => {
    const lines = [
      'import all from "./m/*.js"; export const fail = () => { throw new Error(all.length); };',
      "",
      "export function unused() {",
      "  return 1;",
      "}",
    ];
    const project = jestProject(
      {
        ...manifest,
        ...exporting("m/a.js", "m/b.js"),
        "s.js": lines.join("\n"),
        "a.test.js": 'import { fail } from "./s.js"; test("fails", () => fail());',
      },
      { transformer },
    );
    const cover = () => runJest(project, "--coverage", "--collectCoverageFrom=s.js", "--coverageReporters=text").output;
    const uncoveredLines = (output: string) => /s\.js .*\| ([\d-]+) *\n/.exec(output)![1];
    const output = cover();
    expect(output).toContain(`s.js:1:${lines[0].indexOf("new Error") + 1}`);
    project.write({ "s.js": lines.join("\n").replace("*.js", "a.js") });
    expect(uncoveredLines(output)).toBe(uncoveredLines(cover()));
  });
});

test("the manual's config works, and the cache serves no stale list", () => {
  const project = jestProject({
    ...exporting("m/a.js"),
    "jest.config.cjs": `${examples("docs/tools.md", "Jest")[0]}; module.exports.cacheDirectory = "<rootDir>/../cache";`,
    "a.test.js": saving('import { default as all } from "./m/*.js";', "JSON.stringify(all)"),
  });
  expect(saved(project)).toEqual(["m/a.js"]);
  expect(saved(project.write(exporting("m/b.js")))).toEqual(["m/a.js", "m/b.js"]);
  project.remove("m/a.js");
  expect(saved(project)).toEqual(["m/b.js"]);
});

test("the manual's config for ts-jest type-checks the expanded code", () => {
  const project = jestProject({
    ...exporting("m/a.ts", "m/b.ts"),
    "tsconfig.json":
      '{ "compilerOptions": { "strict": true, "module": "commonjs", "types": ["jest", "node"], "skipLibCheck": true } }',
    "jest.config.cjs": examples("docs/tools.md", "Jest")[1],
    "a.test.ts": saving('import * as all from "./m/*.ts";', "JSON.stringify([all.a.length, all.b])"),
  }).install("@types/jest", "@types/node");
  expect(saved(project)).toEqual([6, "m/b.ts"]);
  expect(runJest(project.write({ "a.test.ts": saving('import * as all from "./m/*.ts";', "all.c") })).output).toContain(
    "Property 'c' does not exist",
  );
});

test("a base is found by moduleNameMapper, modulePaths and moduleDirectories", () => {
  const config = {
    moduleNameMapper: { "^#ui/(.*)": ["<rootDir>/one/$1", "<rootDir>/two/$1"], "\\.css$": "<rootDir>/stub.js" },
    modulePaths: ["<rootDir>/paths"],
    moduleDirectories: ["node_modules", "shared"],
  };
  const imports = ["#ui/*", "p/*", "s/*", "./c/*.css"].map((it, at) => `import { default as g${at} } from "${it}";`);
  const files = { ...exporting("one/a.js", "two/b.js", "paths/p/c.js", "shared/s/d.js", "stub.js"), "c/e.css": "" };
  const project = jestProject(
    { ...files, "a.test.js": saving(imports.join(""), "JSON.stringify([g0, g1, g2, g3].flat())") },
    {},
    config,
  );
  expect(saved(project)).toEqual(["one/a.js", "two/b.js", "paths/p/c.js", "shared/s/d.js", "stub.js"]);
});

describe("what Jest cannot do", () => {
  const files = { ...exporting("m/a.js"), "a.test.js": saving('\nimport all from "./m/*.js";', "JSON.stringify(all)") };
  const asyncBanner =
    'module.exports = { cache: false, transform: { "js$": ["glob-import-loader/jest", { banner: async () => "var all = 7;" }] } };';

  test("a loader prefix", () => {
    const { output } = runJest(jestProject({ ...files, "a.test.js": '\nimport "raw-loader!./m/*.js";' }));
    expect(output).toContain('a.test.js:2:8: "raw-loader!./m/*.js": only webpack runs the loaders');
    expect(output).not.toMatch(/^\s+at /m);
  });

  test("an async banner", () => {
    const project = jestProject({ ...files, "jest.config.cjs": asyncBanner });
    expect(runJest(project).output).toMatch(/a\.test\.js:2:17: "\.\/m\/\*\.js": .*one that is synchronous/);
  });

  test("a transformer that is not installed", () => {
    expect(runJest(jestProject(files, { transformer: "nowhere" })).output).toContain(
      'cannot find the transformer "nowhere"',
    );
  });
});
