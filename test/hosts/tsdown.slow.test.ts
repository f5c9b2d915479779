import { examples } from "../support/docs";
import { createProject } from "../support/project";
import { runRollup } from "../support/rollup";

const compilerOptions = { module: "esnext", moduleResolution: "bundler", strict: true, skipLibCheck: true, types: [] };

function library(main: string) {
  return createProject({
    "package.json": '{ "type": "module" }',
    "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"] }),
    "tsdown.config.mjs": examples("docs/bundlers.md", "Declarations under tsdown")[0],
    "src/parts/a.ts": "export const A = 1; export default 2 as number;",
    "src/main.ts": main,
  }).use();
}

test.each([
  ["a barrel", 'export * from "./parts/*.ts";', "A"],
  [
    "a variable",
    'import all from "./parts/*.ts" with { shape: "object", import: "default" }; export const parts = all;',
    "parts.a",
  ],
])("the declarations of %s are true", (_, main, value) => {
  const project = library(main);
  expect(runRollup(project, "tsdown").status).toBe(0);
  project.write({
    "tsconfig.json": JSON.stringify({ compilerOptions: { ...compilerOptions, noEmit: true }, files: ["user.ts"] }),
    "user.ts": `import * as library from "./dist/main.mjs"; export const wrong: string = library.${value};`,
  });
  expect(project.tsc().stdout).toMatch(/^user\.ts.*Type 'number' is not assignable to type 'string'\.\n$/);
});

test("a glob that would lose its attributes in the declarations is an error", () => {
  expect(runRollup(library('export * from "./parts/*.ts" with { import: "default" };'), "tsdown")).toEqual({
    status: 1,
    output: expect.stringMatching(/main\.ts: "\.\/parts\/\*\.ts": .*drops its attributes/),
  });
});
