import { buildInProcess, projectOf } from "../support/bundler";
import { createProject, named } from "../support/project";
import { runRollup } from "../support/rollup";

// The targets of a package's `imports` and `exports` are URLs, in which these names mean something else.
const NAMES = ["100%", "a b", "a%20b", "c", "c#", "d#e/f"];
const FOLDERS = { "#r": "r", "kit/r": "node_modules/kit/r" };

describe.each(Object.entries(FOLDERS))("%s/ finds every name", (base, folder) => {
  const paths = NAMES.map((name) => `${folder}/${name}.mjs`);
  const files = {
    ...named(...paths),
    "package.json": JSON.stringify({ imports: { "#r/*": "./r/*" } }),
    "node_modules/kit/package.json": JSON.stringify({ exports: { "./r/*.mjs": "./r/*.mjs" } }),
    "main.mjs": `import all from "${base}/**/*.mjs" with { import: "default" }; console.log(all.sort().join());`,
  };
  const expected = { stdout: `${[...paths].sort().join()}\n`, stderr: "" };

  test("under Node", () => {
    const project = createProject(files).use();
    expect(project.node("--import", "glob-import-loader/register", "main.mjs")).toMatchObject(expected);
  });

  test.each(["webpack", "@rspack/core"])("under %s", async (bundler) => {
    const project = projectOf(files, ({ ours }) => ({
      entry: "./main.mjs",
      module: { rules: [{ ...ours, test: /\.mjs$/ }] },
    }));
    expect((await buildInProcess(project, bundler)).errors).toEqual([]);
    expect(project.node("dist/main.js")).toMatchObject(expected);
  });

  test.each(["rollup", "rolldown"] as const)("under %s", (tool) => {
    const config = `import globs from "glob-import-loader/rollup";
      import nodeResolve from "@rollup/plugin-node-resolve";
      const plugins = [globs(), ${tool === "rollup" ? "nodeResolve()" : ""}];
      export default { input: "main.mjs", output: { file: "dist/main.mjs" }, plugins };`;
    const project = createProject({ ...files, [`${tool}.config.mjs`]: config }).use();
    expect(runRollup(project, tool)).toMatchObject({ status: 0 });
    expect(project.node("dist/main.mjs")).toMatchObject(expected);
  });

  test("under esbuild", () => {
    const script = `import { build } from "esbuild";
      import globs from "glob-import-loader/esbuild";
      await build({ entryPoints: ["main.mjs"], bundle: true, outdir: "dist", plugins: [globs()] });`;
    const project = createProject({ ...files, "build.mjs": script }).use();
    expect(project.node("build.mjs")).toMatchObject({ status: 0, stderr: "" });
    expect(project.node("dist/main.js")).toMatchObject(expected);
  });
});
