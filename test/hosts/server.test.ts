import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { build } from "../support/build";
import { createProject, ROOT, type Project } from "../support/project";
import { runRollup, type RollupTool } from "../support/rollup";

// One server whose routes come from a glob, run by Node alone and bundled by each of the others.

const tool = (project: Project, ...args: string[]) =>
  expect(project.node(...args)).toMatchObject({ status: 0, stderr: "" });

function bundleWithRollup(project: Project, name: RollupTool) {
  project.write({
    [`${name}.config.mjs`]: `import globImports from "glob-import-loader/rollup";
      export default { input: "server.js", external: /^node:/, output: { dir: "dist" }, plugins: [globImports()] };`,
  });
  expect(runRollup(project, name)).toMatchObject({ status: 0 });
  return ["dist/server.js"];
}

/** Each gives the arguments with which Node starts the server. */
const WAYS: Record<string, (project: Project) => string[] | Promise<string[]>> = {
  "Node alone": () => ["--import", "glob-import-loader/register", "server.js"],
  async webpack(project) {
    await build(project, { entry: "./server.js", output: { filename: "server.cjs" } });
    return ["../out/server.cjs"];
  },
  Rollup: (project) => bundleWithRollup(project, "rollup"),
  Rolldown: (project) => bundleWithRollup(project, "rolldown"),
  esbuild(project) {
    project.write({
      "build.js": `import { build } from "esbuild"; import globImports from "glob-import-loader/esbuild";
        await build({ entryPoints: ["server.js"], bundle: true, platform: "node", outfile: "dist/server.cjs", plugins: [globImports()] });`,
    });
    tool(project, "build.js");
    return ["dist/server.cjs"];
  },
};

test.each(Object.entries(WAYS))("the example server answers under %s", async (_, prepare) => {
  const project = createProject().use();
  fs.cpSync(path.join(ROOT, "fixtures/server"), project.dir, { recursive: true });
  const server = spawn(process.execPath, await prepare(project), {
    cwd: project.dir,
    env: { ...process.env, PORT: "0" },
  });
  try {
    const [printed] = await Promise.race([once(server.stdout, "data"), once(server.stderr, "data")]);
    expect(String(printed)).toMatch(/^http:\/\/127\.0\.0\.1:\d+\n$/);
    const get = async (route: string) => (await fetch(String(printed).trim() + route)).text();
    const answers = await Promise.all(["/health", "/users", "/users/newest", "/other"].map(get));
    expect(answers).toEqual(["ok", "all users", "newest user", "No such route"]);
  } finally {
    server.kill();
  }
});
