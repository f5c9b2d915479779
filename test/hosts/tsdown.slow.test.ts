import fs from "node:fs";
import { contentOf } from "../support/bundler";
import { examples } from "../support/docs";
import { createProject, named, type Files, type Project } from "../support/project";
import { runRollup, startRollup } from "../support/rollup";
import { eventually } from "../support/watch";

const compilerOptions = { module: "esnext", moduleResolution: "bundler", strict: true, skipLibCheck: true, types: [] };
const VARIABLE =
  'import all from "./parts/*.ts" with { shape: "object", import: "default" }; export const parts = all;';
const BARREL = 'export * from "./parts/*.ts";';

const configOf = (config: object, options = {}) => `import globs from "glob-import-loader/rollup";
  export default { ...${JSON.stringify(config)}, plugins: [globs(${JSON.stringify(options)})] };`;

function library(main: string, files: Files = {}) {
  return createProject({
    "package.json": '{ "type": "module" }',
    "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"] }),
    "tsdown.config.mjs": examples("docs/bundlers.md", "Declarations under tsdown")[0],
    "src/parts/a.ts": "export const A = 1; export default 2 as number;",
    "src/main.ts": main,
    ...files,
  }).use();
}

describe("declarations", () => {
  function expectNumber(project: Project, value: string, ...builtFiles: string[]) {
    const users = builtFiles.map((_, at) => `user${at}.ts`);
    for (const [at, file] of builtFiles.entries())
      project.write({
        [users[at]]: `import * as library from "./dist/${file}"; export const wrong: string = library.${value};`,
      });
    project.write({
      "tsconfig.json": JSON.stringify({ compilerOptions: { ...compilerOptions, noEmit: true }, files: users }),
    });
    expect(project.tsc().stdout.trim().split("\n")).toEqual(
      users.map((user) => expect.stringMatching(`^${user}.*Type 'number' is not assignable to type 'string'`)),
    );
  }

  test.each([
    ["a barrel", BARREL, "A"],
    ["a variable", VARIABLE, "parts.a"],
  ])("those of %s are true, for both formats", (_, main, value) => {
    const project = library(main);
    expect(runRollup(project, "tsdown", "--format", "esm,cjs")).toMatchObject({ status: 0 });
    expectNumber(project, value, "main.mjs", "main.cjs");
  });

  test("they are true with eager, and a place of the user's for the types", () => {
    const config = configOf({ entry: "src/main.ts", dts: { eager: true } }, { types: "src/globs.d.ts" });
    const project = library(VARIABLE, { "tsdown.config.mjs": config });
    expect(runRollup(project, "tsdown")).toMatchObject({ status: 0 });
    expect(fs.readdirSync(project.path("src")).sort()).toEqual(["globs.d.ts", "main.ts", "parts"]);
    expectNumber(project, "parts.a", "main.mjs");
  });

  test("without a glob the plugin is invisible, and the packages of @types are still read", () => {
    const build = (config: string) => {
      const project = createProject({
        "package.json": '{ "type": "module" }',
        "tsconfig.json": JSON.stringify({ compilerOptions: { ...compilerOptions, types: undefined } }),
        "node_modules/@types/host/index.d.ts": "declare const HOST: { port: number };",
        "src/main.ts": "export const port = HOST.port;",
        "tsdown.config.mjs": config,
      }).install("glob-import-loader", "typescript");
      return [runRollup(project, "tsdown").status, contentOf(project), contentOf(project, "src")];
    };
    const config = { entry: "src/main.ts", dts: true };
    const plain = build(`export default ${JSON.stringify(config)};`);
    expect(plain[1]).toMatchObject({ "main.d.mts": expect.stringContaining("port: number") });
    expect(build(configOf(config))).toEqual(plain);
  });

  test("the watcher follows the first glob, and then a new file", async () => {
    const project = library("export const none = 1;").backdate();
    startRollup(project, "tsdown");
    const expectDeclared = (text: string) => eventually(() => expect(project.read("dist/main.d.mts")).toContain(text));
    await expectDeclared("none");
    project.write({ "src/main.ts": VARIABLE });
    await expectDeclared("a: typeof");
    project.write(named("src/parts/added.ts"));
    await expectDeclared("added: typeof");
  });

  test("an exported import() of a glob fails with TS4094, and builds once it is annotated", () => {
    const load = '() => import("./parts/*.ts");';
    const bare = runRollup(library(`export const load = ${load}`), "tsdown");
    expect(bare).toEqual({ status: 1, output: expect.stringContaining("TS4094") });
    const project = library(`export const load: () => Promise<{ default: number }[]> = ${load}`);
    expect(runRollup(project, "tsdown")).toMatchObject({ status: 0 });
    expect(project.read("dist/main.d.mts")).toContain("default: number");
  });

  test("a glob outside the project gets a warning", () => {
    const project = library('export * from "../../kit/index";', {
      "../kit/index.ts": VARIABLE,
      ...named("../kit/parts/b.ts"),
    });
    expect(runRollup(project, "tsdown").output).toMatch(/index\.ts lies outside .*have no types/);
  });

  test.each([
    [
      'export * from "./parts/*.ts" with { import: "default" };',
      /main\.ts: "\.\/parts\/\*\.ts": .*drops its attributes/,
    ],
    ['export { level } from "./levels/*.ts" with { named: "exports" };', /main\.ts: .*drops its attributes/],
    ['import all from "./parts/*.ts"; export default all;', /"\.\/parts\/\*\.ts": .*put it in a variable/],
  ])("%s is an error, as they cannot hold it", (main, message) => {
    expect(runRollup(library(main, { "src/levels/a.ts": "export const level = 1;" }), "tsdown")).toEqual({
      status: 1,
      output: expect.stringMatching(message),
    });
  });
});

describe("clean", () => {
  function projectOf(config: object, files: Files) {
    const all = { "package.json": "{}", "tsdown.config.mjs": configOf({ entry: "src/main.js", ...config }), ...files };
    return createProject(all).use();
  }

  test.each([
    ["a glob that spells dist", {}, "../dist/*.js", "dist/mine.js"],
    ["an outDir among the sources", { outDir: "src/web" }, "./**/*.js", "src/web/mine.js"],
    ["a pattern of its own", { clean: ["src/*.gen.js"] }, "./*.js", "src/mine.gen.js"],
  ])("deletes no match: %s", (_, config, pattern, file) => {
    const project = projectOf(config, { ...named(file, "src/a.js"), "src/main.js": `import "${pattern}";` });
    const { status, output } = runRollup(project, "tsdown");
    expect([status, output]).toEqual([1, expect.stringMatching(/clean would delete \S*mine/)]);
    expect(project.read(file)).toBe(named(file)[file]);
  });

  test("deletes no match behind the alias of a plugin", () => {
    const config = `import alias from "@rollup/plugin-alias"; import globs from "glob-import-loader/rollup";
      export default { entry: "src/main.js", plugins: [alias({ entries: { built: process.cwd() + "/dist" } }), globs()] };`;
    const files = { ...named("dist/mine.js"), "src/main.js": 'import "built/*.js";', "tsdown.config.mjs": config };
    expect(runRollup(projectOf({}, files), "tsdown").output).toMatch(/clean would delete \S*mine/);
  });

  test("keeps what its own patterns leave out, and the build goes on", () => {
    const files = { ...named("dist/keep/mine.js", "dist/old.mjs"), "src/main.js": 'import "../dist/keep/*.js";' };
    const project = projectOf({ clean: ["dist", "!dist/keep"] }, files);
    expect(runRollup(project, "tsdown")).toMatchObject({ status: 0 });
    expect(Object.keys(contentOf(project))).toEqual(["keep/mine.js", "main.mjs"]);
  });

  test("deletes what only a script outside the build matches", () => {
    const files = { ...named("src/main.js", "dist/old.mjs"), "test/all.js": 'import "../dist/*.mjs";' };
    const project = projectOf({}, files);
    expect(runRollup(project, "tsdown")).toMatchObject({ status: 0 });
    expect(fs.readdirSync(project.path("dist"))).toEqual(["main.mjs"]);
  });

  test("deletes no match of a script that a syntax error hides", () => {
    const files = { "src/main.js": 'import "./list.js"; (', "src/list.js": 'import "../dist/*.js";' };
    const project = projectOf({}, { ...files, ...named("dist/mine.js") });
    expect([runRollup(project, "tsdown").status, fs.readdirSync(project.path("dist"))]).toEqual([1, ["mine.js"]]);
  });
});
