import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { COLOURLESS, createProject, modules, ROOT, TOOLS, sheets, type Files } from "../support/project";

jest.setTimeout(600_000);

const nodeFolder = createProject().path("node");
const NODE = process.env.WINDOWS_NODE ?? path.join(nodeFolder, "node.exe");
const prefix = createProject().dir;
const env = { ...COLOURLESS, WINEPREFIX: prefix, WINEDEBUG: "-all", WINEDLLOVERRIDES: "mscoree,mshtml=" };
const wine = (command: string, ...args: string[]) => spawnSync(command, args, { env, stdio: "ignore" });

function installNode() {
  const source = ["--platform", "win-64", "--override-channels", "--channel", "conda-forge"];
  const args = ["create", "--yes", "--quiet", "--no-deps", "--prefix", nodeFolder, ...source, "nodejs=20"];
  const { status, stderr } = spawnSync("micromamba", args, { encoding: "utf8" });
  if (status === 0) return;
  throw new Error(`The Windows tests need micromamba on the PATH, or a node.exe in WINDOWS_NODE.\n${stderr ?? ""}`);
}

beforeAll(() => {
  if (!process.env.WINDOWS_NODE) installNode();
  if (wine("wine", "winecfg", "-v", "win10").status !== 0) throw new Error("The Windows tests need wine on the PATH.");
});
afterAll(() => void wine("wineserver", "--kill"));

/**
 * Watches a project on Windows' Node, and writes each of `changes` after a build. It gives what the bundle exported each
 * time. The project is on drive C:, and the packages on Z:.
 */
function builds(files: Files, changes: Files[] = []) {
  const packages = `Z:${TOOLS}/`;
  const script = `
    const fs = require("node:fs"), path = require("node:path"), changes = ${JSON.stringify(changes)};
    const sass = { loader: "sass-loader", options: { implementation: ${JSON.stringify(`${packages}sass`)}, sassOptions: { loadPaths: ["lib"] } } };
    console.log(JSON.stringify([process.platform, __dirname[0]]));
    let last;
    require(${JSON.stringify(`${packages}webpack`)})({
      mode: "development", devtool: false, target: "node", entry: "./index.js", output: { library: { type: "commonjs2" } },
      resolve: { alias: { ui: path.join(__dirname, "src", "ui") } },
      resolveLoader: { modules: [path.resolve(${JSON.stringify(packages)})] },
      module: { rules: [
        { test: /\\.(js|scss|less)$/, enforce: "pre", loader: path.resolve(${JSON.stringify(`Z:${ROOT}/dist/index.js`)}) },
        { test: /\\.scss$/, type: "asset/source", use: [sass] },
        { test: /\\.less$/, type: "asset/source", use: ["less-loader"] },
      ] },
    }).watch({ aggregateTimeout: 50 }, (error, stats) => {
      if (error || stats.hasErrors() || stats.hasWarnings()) { console.error(error || stats.toString()); process.exit(1); }
      globalThis.log = [];
      delete require.cache[path.join(__dirname, "dist", "main.js")];
      const seen = JSON.stringify(require("./dist/main.js").default);
      if (seen === last) return;
      console.log((last = seen));
      if (changes.length === 0) process.exit(0);
      setTimeout(() => Object.entries(changes.shift()).forEach(([name, text]) => {
        fs.mkdirSync(path.dirname(name), { recursive: true });
        fs.writeFileSync(name, text);
      }), 1500);
    });`;
  const project = createProject({ ...files, "run.js": script, stdin: "" });
  const cwd = fs.mkdtempSync(path.join(prefix, "drive_c/My Project (x) "));
  fs.cpSync(project.backdate().dir, cwd, { recursive: true, preserveTimestamps: true });
  // Under Wine, Node can use no pipe or terminal for these.
  const stdio = ["stdin", "stdout", "stderr"].map((name) => fs.openSync(project.path(name), "a+"));
  spawnSync("wine", [NODE, "run.js"], { cwd, env, stdio, timeout: 240_000 });
  stdio.forEach((it) => fs.closeSync(it));
  expect(project.read("stderr")).toBe("");
  const [system, ...seen] = project
    .read("stdout")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(system).toEqual(["win32", "C"]);
  return seen;
}

const fromSheets = 'const from = (css) => css.match(/(?<=from: ").*(?=")/g);';

test("scripts: relative bases, aliases and packages, with keys that use /", () => {
  const files = {
    ...modules("src/m/a.js", "src/m/deep/b.js", "src/ui/c.js", "node_modules/kit/d.js"),
    "index.js": `import * as own from "./src/m/**/*.js"; import * as ui from "ui/*"; import * as kit from "kit/*.js";
      import paths from "./src/m/**/*.js" with { load: "none", ignore: "a.js" };
      export default { ...own, ...ui, ...kit, paths };`,
  };
  expect(builds(files)).toEqual([
    {
      a: "src/m/a.js",
      "deep/b": "src/m/deep/b.js",
      c: "src/ui/c.js",
      d: "node_modules/kit/d.js",
      paths: ["./src/m/deep/b.js"],
    },
  ]);
});

test("partials: Sass and Less", () => {
  const files = {
    ...sheets("s/c/a.scss", "src/ui/b.scss", "lib/p/c.scss", "s/l/d.less"),
    "main.scss": '@use "s/parts";',
    "s/_parts.scss": '@use "c/*";\r\n@use "ui/*";\r\n@use "p/*";',
    "main.less": '@import "s/parts";',
    "s/parts.less": '@import "l/*";',
    "index.js": `import a from "./main.scss"; import b from "./main.less"; ${fromSheets} export default from(a + b);`,
  };
  expect(builds(files)).toEqual([["s/c/a.scss", "src/ui/b.scss", "lib/p/c.scss", "s/l/d.less"]]);
});

test("watch mode notices new files", () => {
  const files = {
    ...modules("m/a.js"),
    ...sheets("c/a.scss"),
    "main.scss": '@use "parts";',
    "_parts.scss": '@use "c/*";',
    "index.js": `import css from "./main.scss"; import { default as all } from "./m/**/*.js"; ${fromSheets}
      export default [...all, ...from(css)].join();`,
  };
  expect(builds(files, [modules("m/new/b.js"), sheets("c/b.scss")])).toEqual([
    "m/a.js,c/a.scss",
    "m/a.js,m/new/b.js,c/a.scss",
    "m/a.js,m/new/b.js,c/a.scss,c/b.scss",
  ]);
});
