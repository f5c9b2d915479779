import path from "node:path";
import { createProject, named, TOOLS, type Files } from "../support/project";

// Nothing that stands in a glob's place counts as uncovered.

const SOURCES = {
  read: 'import * as m from "../m/*.js";\nexport const value = [m.a, m.b];',
  call: 'import * as m from "../m/*.js";\nexport const value = m.plain();',
  this: 'import * as m from "../m/*.js";\nimport b from "../m/b.js";\nexport const value = [m.method(), b];',
  named: 'import { a } from "../m/*.js";\nexport const value = a;',
  array: 'import all from "../m/*.js" with { import: "default" };\nexport const value = all;',
};
const folder = {
  ...named("m/a.js", "m/b.js", "m/unread.js"),
  "m/plain.js": "export default () => 1;",
  "m/method.js": "export default function () { return this.a; }",
};

/** How many statements, branches, functions and lines of `SOURCES` are not covered. */
function findUncovered(config: Files, [bin, ...args]: string[]) {
  const project = createProject({ ...folder, ...config, "package.json": "{}" }).use();
  for (const [name, source] of Object.entries(SOURCES))
    project.write({
      [`src/${name}.js`]: `${source}\n`,
      [`${name}.test.js`]: `import "./src/${name}.js"; test("loads", () => {});`,
    });
  expect(project.node(path.join(TOOLS, bin), ...args, "--coverage")).toMatchObject({ status: 0 });
  const { total } = JSON.parse(project.read("coverage/coverage-summary.json"));
  expect(total.lines.covered).toBeGreaterThanOrEqual(5);
  return ["statements", "branches", "functions", "lines"].map((kind) => total[kind].total - total[kind].covered);
}

test("under Vitest's default coverage", () => {
  const test = { globals: true, coverage: { include: ["src/*.js"], reporter: ["json-summary"] } };
  const config = `import globImports from "glob-import-loader/vite";
    export default { plugins: [globImports()], test: ${JSON.stringify(test)} };`;
  expect(findUncovered({ "vite.config.mjs": config }, ["vitest/vitest.mjs", "run"])).toEqual([0, 0, 0, 0]);
});

test.each(["v8", "babel"])("under Jest's %s", (coverageProvider) => {
  const config = {
    "babel.config.json": JSON.stringify({ presets: [["@babel/preset-env", { targets: { node: "current" } }]] }),
    "jest.config.json": JSON.stringify({
      cache: false,
      transform: { "\\.js$": "glob-import-loader/jest" },
      coverageProvider,
      collectCoverageFrom: ["src/*.js"],
      coverageReporters: ["json-summary"],
    }),
  };
  expect(findUncovered(config, ["jest/bin/jest.js", "-i"])).toEqual([0, 0, 0, 0]);
});

test("under c8, for Node with no bundler, also where a lazy file is never loaded", () => {
  const sources = {
    ...SOURCES,
    lazy: 'import all from "../m/*.js" with { load: "lazy" };\nawait all[0]();',
    keys: 'import all from "../m/*.js" with { load: "lazy", shape: "object", import: "default" };\nObject.keys(all);',
    dynamic: 'await import("../m/*.js");\nawait import("../m/*.js", { with: { load: "lazy" } });',
    variable: 'const name = "m";\nawait import(`../${name}/*.js`);',
  };
  const project = createProject({ ...folder, "package.json": '{ "type": "module" }' }).use();
  for (const [name, source] of Object.entries(sources)) project.write({ [`src/${name}.js`]: `${source}\n` });
  project.write({ "main.js": 'import "./src/*.js";' });
  const c8 = [path.join(TOOLS, "c8/bin/c8.js"), "--include=src", "--reporter=json-summary"];
  const node = [process.execPath, "--import", "glob-import-loader/register", "main.js"];
  expect(project.node(...c8, ...node)).toMatchObject({ status: 0 });
  const { total, ...files } = JSON.parse(project.read("coverage/coverage-summary.json"));
  expect(Object.keys(files)).toHaveLength(Object.keys(sources).length);
  expect([total.lines.pct, total.branches.pct, total.functions.pct]).toEqual([100, 100, 100]);
});
