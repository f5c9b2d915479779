import path from "node:path";
import { examples } from "../support/docs";
import { createProject, named, TOOLS, type Files } from "../support/project";

const configOf = (config: object, options = {}) => `import globs from "glob-import-loader/esbuild";
  export default { ...${JSON.stringify(config)}, esbuildPlugins: [globs(${JSON.stringify(options)})] };`;

function build(config: string, files: Files) {
  const project = createProject({ "package.json": '{ "type": "module" }', "tsup.config.mjs": config, ...files }).use();
  const { status, stdout, stderr } = project.node(path.join(TOOLS, "tsup/dist/cli-default.js"), "--format", "esm");
  return { project, status, output: stdout + stderr };
}

describe("clean", () => {
  const config = { entry: ["main.js"], clean: true };

  test.each([
    ["a glob that spells dist", "dist", "./dist/*.ts"],
    ["an outDir among the sources", "src/web", "./src/**/*.ts"],
  ])("a match that it deletes is named: %s", (_, outDir, pattern) => {
    const files = { ...named("src/a.ts", `${outDir}/mine.ts`), "main.js": `import "${pattern}";` };
    expect(build(configOf({ ...config, outDir }), files)).toMatchObject({
      status: 1,
      output: expect.stringMatching(/main\.js:1:8: .*clean has deleted \S*mine\.ts/),
    });
  });

  test.each([
    ["a dist that no wildcard enters", "dist", {}],
    ["a folder that is ignored", "web", { ignore: ["./web/**"] }],
  ])("old output is no loss: %s", (_, outDir, options) => {
    const files = { ...named("a.js", `${outDir}/old.js`), "main.js": 'import "./**/*.js";' };
    expect(build(configOf({ ...config, outDir }, options), files)).toMatchObject({ status: 0 });
  });
});

describe("declarations", () => {
  const compilerOptions = { module: "esnext", moduleResolution: "bundler", strict: true, types: [] };
  const files = {
    "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"] }),
    "src/parts/a.ts": "export const A = 1; export default 2 as number;",
  };

  test("the manual's recipe declares a barrel as if it were written by hand", () => {
    const recipe = examples("docs/bundlers.md", "Declarations under tsup")[0];
    const globbed = build(recipe, { ...files, "src/main.ts": 'export * from "./parts/*.ts";' });
    const plain = 'export default { entry: ["src/main.ts"], dts: true };';
    const byHand = build(plain, { ...files, "src/main.ts": 'export * from "./parts/a";' });
    expect(globbed).toMatchObject({ status: 0 });
    expect(globbed.project.read("dist/main.d.ts")).toBe(byHand.project.read("dist/main.d.ts"));
  });

  test("the option types declares a variable", () => {
    const main =
      'import all from "./parts/*.ts" with { shape: "object", import: "default" }; export const parts = all;';
    const config = configOf({ entry: ["src/main.ts"], dts: true }, { types: true });
    const { project } = build(config, { ...files, "src/main.ts": main });
    expect(project.read("dist/main.d.ts")).toMatch(/_default: number[^]*a: typeof _default/);
  });
});
