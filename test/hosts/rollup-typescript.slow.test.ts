import { createProject, named } from "../support/project";
import { runRollup } from "../support/rollup";

test.each(["ours, theirs", "theirs, ours"])(
  "@rollup/plugin-typescript declares each build's own list: %s",
  (plugins) => {
    const compilerOptions = { module: "esnext", moduleResolution: "bundler", lib: ["es2022"], strict: true, types: [] };
    const project = createProject({
      ...named("src/rules/first.ts"),
      "src/main.ts": 'import * as all from "./rules/*.ts"; export const rules = all;',
      "src/glob-imports.d.ts": "",
      "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"] }),
      "rollup.config.mjs": `import typescript from "@rollup/plugin-typescript"; import globs from "glob-import-loader/rollup";
      const ours = globs({ types: true });
      const theirs = typescript({ declaration: true, outDir: "dist", rootDir: "src" });
      export default { input: "src/main.ts", output: { dir: "dist" }, plugins: [${plugins}] };`,
    }).use();
    for (const name of ["first", "second"]) {
      project.write(named(`src/rules/${name}.ts`));
      expect(runRollup(project, "rollup")).toEqual({ status: 0, output: expect.not.stringContaining("(!)") });
      expect(project.read("dist/main.d.ts")).toContain(`${name}:`);
    }
  },
);
