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

test.each([
  ["jest.config.cjs", 1],
  ["jest.config.json", 2],
])("the manual's %s for ts-jest type-checks the expanded code", (name, example) => {
  const project = jestProject({
    ...exporting("m/a.ts", "m/b.ts"),
    "tsconfig.json":
      '{ "compilerOptions": { "strict": true, "module": "commonjs", "types": ["jest", "node"], "skipLibCheck": true } }',
    // No types can be imported from these two, which are not read.
    "m/script.ts": "1;",
    "m/untyped.js": "",
    "a.test.ts": saving('import * as all from "./m/*";', "JSON.stringify([all.a.length, all.b])"),
  }).install("@types/jest", "@types/node");
  project.remove("jest.config.cjs");
  project.write({ [name]: examples("docs/tools.md", "Jest")[example] });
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

describe("withGlobImports() finds the tests that are related to a match", () => {
  const wrapped = (config: object, files: Files = {}) =>
    jestProject({
      ...exporting("m/a.js", "other.js"),
      "jest.config.cjs": `module.exports = require("glob-import-loader/jest").withGlobImports(${JSON.stringify({ cacheDirectory: "<rootDir>/../cache", ...config })});`,
      "all.js": 'import all from "./m/*.js"; export default all;',
      "a.test.js": 'import "./all.js"; test("loads", () => {});',
      ...files,
    });
  const isRelated = (project: Project, file: string) =>
    runJest(project, "--listTests", "--findRelatedTests", file).output.includes("a.test.js");

  test("--onlyChanged fails on a broken file, old or new", () => {
    const project = wrapped({}, { ".gitignore": "node_modules" });
    project.git("init");
    project.git("add", ".");
    project.git("commit", "-m", "First");
    expect(runJest(project, "--onlyChanged")).toMatchObject({ status: 0, output: expect.stringContaining("No tests") });
    for (const file of ["m/a.js", "m/new.js"]) {
      project.git("checkout", ".");
      project.write({ [file]: 'throw new Error("broken");' });
      expect(runJest(project, "--onlyChanged")).toMatchObject({ status: 1, output: expect.stringContaining("broken") });
    }
  });

  test("through a mapper, a variable, and a base that comes later", () => {
    const all = 'import "@/m/*.js"; import "./later/*.js"; export default (it) => import(`./l/${it}/*.js`);';
    const project = wrapped(
      { moduleNameMapper: { "^@/(.*)$": "<rootDir>/$1" } },
      { "all.js": all, ...exporting("l/fr/a.js") },
    );
    expect(["m/a.js", "l/fr/a.js", "other.js"].map((it) => isRelated(project, it))).toEqual([true, true, false]);
    expect(isRelated(project.write(exporting("later/b.js")), "later/b.js")).toBe(true);
  });

  test("after more new files than it had room for", () => {
    const project = wrapped({});
    expect(isRelated(project, "m/a.js")).toBe(true);
    project.write(exporting(...Array.from({ length: 300 }, (_, at) => `m/new${at}.js`)));
    const { output } = runJest(project.write(exporting("m/z.js")), "--listTests", "--findRelatedTests", "m/z.js");
    expect(output).toContain("a.test.js");
    expect(output).toContain("jest --clearCache");
  });

  test.each(["the config", "a preset"])(
    "beside the resolver and the extractor of %s, also from another folder",
    (owner) => {
      const own = { resolver: "<rootDir>/resolver.js", dependencyExtractor: "./extractor.js" };
      const project = wrapped(owner === "a preset" ? { preset: "./preset.json" } : own, {
        ...exporting("noted.js"),
        "preset.json": JSON.stringify(own),
        "resolver.js":
          'exports.sync = (request, options) => options.defaultResolver(request.replace("own:", "./"), options);',
        "extractor.js":
          'exports.extract = (code, file, usual) => [...usual(code), ...(code.includes("NOTE") ? ["./noted.js"] : [])];',
        "all.js": 'import "./m/*.js"; import "own:other.js"; // NOTE',
      });
      expect(["m/a.js", "other.js", "noted.js"].map((it) => isRelated(project, it))).toEqual([true, true, true]);
      expect(runJest(project).status).toBe(0);
      const elsewhere = { ...project, node: createProject({ "package.json": "{}" }).node };
      const args = [
        "--config",
        project.path("jest.config.cjs"),
        "--listTests",
        "--findRelatedTests",
        project.path("noted.js"),
      ];
      expect(runJest(elsewhere, ...args).output).toContain("a.test.js");
    },
  );

  test("says which module it cannot find", () => {
    expect(runJest(wrapped({ resolver: "nowhere" })).output).toContain('cannot find the resolver "nowhere"');
  });
});
