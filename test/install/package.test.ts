import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { COLOURLESS, createProject, modules, named, ROOT, TOOLS } from "../support/project";

jest.setTimeout(600_000);

function exec(cwd: string, command: string, ...args: string[]) {
  const { stdout, stderr, status } = spawnSync(command, args, { cwd, env: COLOURLESS, encoding: "utf8" });
  expect({ status, output: status === 0 ? "" : stdout + stderr }).toEqual({ status: 0, output: "" });
  return stdout;
}

/** A repository that holds this checkout's files as they are now, and nothing built or installed. */
function freshRepository() {
  const { dir } = createProject({}, "repository");
  const files = exec(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files.filter((it) => it && fs.existsSync(path.join(ROOT, it)))) {
    fs.cpSync(path.join(ROOT, file), path.join(dir, file));
  }
  exec(dir, "git", "init", "-q");
  exec(dir, "git", "add", "-A");
  exec(dir, "git", "-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "-qm", "Test");
  return dir;
}

function expectToBuildWith(source: string) {
  const project = createProject({
    ...modules("src/m/a.js", "src/m/b.js"),
    "package.json": "{}",
    "src/index.js": `import * as all from "./m/*.js"; import { mount } from "glob-import-loader/runtime";
      console.log(JSON.stringify(all), typeof mount);`,
    "webpack.config.js": `module.exports = { mode: "production",
      module: { rules: [{ test: /\\.js$/, loader: "glob-import-loader", options: { sort: "natural" } }] } };`,
    "build.js": `require("webpack")(require("./webpack.config.js"), (error, stats) => {
      if (error || stats.hasErrors()) throw error ?? new Error(String(stats));
      global.log = [];
      require("./dist/main.js");
    });`,
  });
  exec(project.dir, "npm", "install", "--save-dev", "--prefer-offline", "--no-audit", source, "webpack");
  expect(exec(project.dir, "node", "build.js")).toBe('{"a":"src/m/a.js","b":"src/m/b.js"} function\n');
  expect(exec(project.dir, "npx", "glob-import-loader", "list", "src/index.js")).toContain("match    src/m/b.js");
}

describe("packed from a fresh clone", () => {
  let tarball: string;
  beforeAll(() => {
    const repository = freshRepository();
    fs.symlinkSync(path.join(ROOT, "node_modules"), path.join(repository, "node_modules"));
    exec(repository, "npm", "pack");
    tarball = path.join(repository, `glob-import-loader-${require("glob-import-loader/package.json").version}.tgz`);
  });

  test("it installs and builds a project", () => expectToBuildWith(tarball));

  test("it pulls in none of the tools, and each entry loads without them", () => {
    const { exports, peerDependencies } = require("glob-import-loader/package.json");
    const project = createProject({ "package.json": "{}", "rspack.config.js": "module.exports = {};", "a.js": "" });
    exec(project.dir, "npm", "install", "--prefer-offline", "--no-audit", tarball);
    const installed = fs.readdirSync(project.path("node_modules"));
    expect(installed.filter((name) => name in peerDependencies)).toEqual([]);
    const entries = Object.keys(exports).map((it) => it.replace(".", "glob-import-loader"));
    exec(project.dir, "node", "-e", `${JSON.stringify(entries)}.forEach((it) => require(it))`);
    expect(project.node("node_modules/.bin/glob-import-loader", "list", "a.js")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("npm install --save-dev webpack"),
    });
  });

  test("it builds a project under Rollup, whose types it fits", () => {
    const project = createProject({
      ...named("m/a.js", "m/b.js"),
      "package.json": '{ "type": "module" }',
      "index.js": 'import * as all from "./m/*.js"; console.log(JSON.stringify(all));',
      "rollup.config.js": `import globImports from "glob-import-loader/rollup";
        /** @type {import("rollup").RollupOptions} */
        export default { input: "index.js", output: { dir: "dist" }, plugins: [globImports({ sort: "natural" })] };`,
      "tsconfig.json": JSON.stringify({
        compilerOptions: { strict: true, noEmit: true, checkJs: true, module: "nodenext", skipLibCheck: true },
        files: ["rollup.config.js"],
      }),
    });
    exec(project.dir, "npm", "install", "--prefer-offline", "--no-audit", tarball, "rollup@4");
    exec(project.dir, "npx", "rollup", "--config");
    expect(exec(project.dir, "node", "dist/index.js")).toBe('{"a":"m/a.js","b":"m/b.js"}\n');
    expect(project.tsc()).toMatchObject({ status: 0, stdout: "" });
  });

  test("Node alone runs a glob with it, and esbuild bundles that", () => {
    const project = createProject({
      "package.json": '{ "type": "module" }',
      "m/a.js": "export default 1;",
      "main.js": 'import * as all from "./m/*.js"; console.log(all.a);',
    });
    exec(project.dir, "npm", "install", "--prefer-offline", "--no-audit", tarball);
    expect(exec(project.dir, "node", "--import", "glob-import-loader/register", "main.js")).toBe("1\n");
    project.write({
      "build.js": `import { build } from "esbuild"; import globImports from "glob-import-loader/esbuild";
        await build({ entryPoints: ["main.js"], bundle: true, outdir: "dist", plugins: [globImports()] });`,
    });
    exec(project.dir, "npm", "install", "--prefer-offline", "--no-audit", "esbuild");
    exec(project.dir, "node", "build.js");
    expect(exec(project.dir, "node", "dist/main.js")).toBe("1\n");
  });

  test("its types compile with skipLibCheck off", () => {
    const project = createProject({
      "package.json": "{}",
      "tsconfig.json":
        '{ "compilerOptions": { "strict": true, "noEmit": true, "module": "nodenext", "target": "es2022" } }',
      "a.ts": ["", "/sass", "/runtime", "/jest", "/rollup", "/eslint", "/next", "/node", "/register"]
        .map((it, at) => `import type * as entry${at} from "glob-import-loader${it}";`)
        .join("\n"),
    });
    exec(project.dir, "npm", "install", "--prefer-offline", "--no-audit", tarball, "webpack", "@types/node@20");
    expect(project.tsc()).toMatchObject({ status: 0, stdout: "" });
  });

  test("publint finds nothing", () => {
    expect(exec(path.dirname(TOOLS), "npx", "publint", "run", "--strict", tarball)).not.toMatch(/Errors|Warnings/);
  });

  test("its types are right under every module resolution", () => {
    expect(exec(path.dirname(TOOLS), "npx", "attw", tarball)).toContain("No problems found");
  });
});

test("from a git URL it installs and builds a project", () => {
  expectToBuildWith(`git+${pathToFileURL(freshRepository())}`);
});
