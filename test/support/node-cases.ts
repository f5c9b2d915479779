import { spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { everyForm, valuesUnderWebpack } from "./every-form";
import { COLOURLESS, createProject, named, ROOT, TOOLS, type Files, type Project } from "./project";
import { eventually } from "./watch";

const REGISTER = "glob-import-loader/register";
const MODULE = { "package.json": '{ "type": "module" }' };
const COMMONJS = { "package.json": '{ "type": "commonjs" }' };
const exporting = (...names: string[]): Files =>
  Object.fromEntries(names.map((name) => [name, `module.exports = ${JSON.stringify(name)};`]));
const create = (files: Files) => createProject(files).use();

/** What must hold under each version of Node. `getNode()` gives its binary. One that `isRecent` strips types, and has `registerHooks()`. */
export function describeNode(getNode: () => string, { isRecent = false } = {}) {
  function run(project: Project, ...args: string[]) {
    const options = { cwd: project.dir, env: COLOURLESS, encoding: "utf8", timeout: 60_000 } as const;
    const { status, stdout, stderr } = spawnSync(getNode(), args, options);
    return { status, stdout, stderr };
  }
  const printing = (value: unknown) => ({ status: 0, stdout: `${JSON.stringify(value)}\n`, stderr: "" });

  test("every form gives what webpack gives, with options that hold a function", async () => {
    const project = create(everyForm);
    const expected = await valuesUnderWebpack(project);
    project.write({
      ...MODULE,
      "setup.js": `import { register } from "glob-import-loader/node";
        register({ resolve: { alias: { "@": process.cwd() + "/src" } }, filter: ({ key }) => key !== "dropped" });`,
      ...named("src/parts/dropped.js"),
      "main.js": 'import { values } from "./src/forms.js"; console.log(await values());',
    });
    const { stdout, stderr } = run(project, "--import", "./setup.js", "main.js");
    expect(stderr).toMatch(/^Warning: \S*forms\.js:13:\d+: .*load: "getter".*\n$/);
    expect(JSON.parse(stdout)).toEqual(expected);
  });

  describe.each(["--import", "--require"])("by %s", (flag) => {
    const ODD = ["m/100%.js", "m/a b.js", "m/c#.js"];

    test("an ES module gets odd names, JSON, a `require` of Node's, a worker and a dependency's plain import", () => {
      const project = create({
        ...MODULE,
        ...named(...ODD),
        ...exporting("c/a#.cjs"),
        "data/a.json": '{ "sign-in": 1 }',
        "node_modules/kit/index.mjs": 'export default () => import("./*.mjs").catch(() => "left alone");',
        "worker.js": `import { parentPort } from "node:worker_threads"; import all from "./m/a*.js" with { import: "default" };
          parentPort.postMessage(all);`,
        "main.js": `\uFEFFimport { once } from "node:events"; import { createRequire } from "node:module";\r
          import { Worker } from "node:worker_threads"; import kit from "kit/index.mjs";\r
          import { default as odd } from "./m/*.js"; import * as data from "./data/*.json";\r
          const require = createRequire(import.meta.url);\r
          const [inWorker] = await once(new Worker("./worker.js"), "message");\r
          const lazy = await import("./{m,data}/*", { with: { import: "default" } });\r
          console.log(JSON.stringify([odd, data, require("./c/*.cjs"), inWorker, lazy.length, await kit()]));`,
      });
      const expected = [ODD, { a: { "sign-in": 1 } }, ["c/a#.cjs"], ["m/a b.js"], 4, "left alone"];
      expect(run(project, flag, REGISTER, "main.js")).toEqual(printing(expected));
    });

    test("CommonJS gets odd names, and resolves as it does without us", () => {
      const project = create({
        ...COMMONJS,
        ...exporting(...ODD, "only.cjs"),
        "inner.cjs": 'module.exports = require("./m/a*");',
        "main.js": `#!/usr/bin/env node
          let missing; try { require("./only"); } catch (error) { missing = error.code; }
          import("./m/c*.js").then(([it]) => console.log(JSON.stringify([require("./m/*.js"), require("./inner.cjs"), it.default, missing])));`,
      });
      const expected = [ODD, ["m/a b.js"], "m/c#.js", "MODULE_NOT_FOUND"];
      expect(run(project, flag, REGISTER, "main.js")).toEqual(printing(expected));
    });
  });

  test.each([
    ["an ES module", MODULE, named, 'import { default as all } from "../m/*.js";'],
    ["CommonJS", COMMONJS, exporting, 'const all = require("../m/*.js");'],
  ])("a script with no extension, as %s", (_, manifest, write, line) => {
    const project = create({
      ...manifest,
      ...write("m/a.js"),
      "bin/www": `#!/usr/bin/env node\n${line} console.log(JSON.stringify(all));`,
    });
    expect(run(project, "--import", REGISTER, "bin/www")).toEqual(printing(["m/a.js"]));
  });

  describe("another tool's hooks, registered after ours", () => {
    const LATER = {
      ...MODULE,
      ...named("m/a.js"),
      "other.js": 'import { register } from "node:module"; register("./hooks.js", import.meta.url);',
      "with-function.js": 'import { register } from "glob-import-loader/node"; register({ filter: () => true });',
      "main.js": 'import all from "listed"; console.log(JSON.stringify(all));',
    };
    const hooks = (start: string): Files => ({
      "hooks.js": `${start}
        export const reload = (time) => import("./main.js?t=" + time);
        export const resolve = (request, context, next) =>
          next(request === "listed" ? "data:text/javascript,export default " + JSON.stringify(all) : request);`,
    });
    const BY_HAND = hooks('import a from "./m/a.js"; const all = [a];');
    const BY_GLOB = hooks('import { default as all } from "./m/*.js";');
    const runAfter = (ours: string, files: Files) =>
      run(create({ ...LATER, ...files }), "--import", ours, "--import", "./other.js", "main.js");

    test.each([REGISTER, "./with-function.js"])("load with no glob, under %s", (ours) => {
      expect(runAfter(ours, BY_HAND)).toEqual(printing(["m/a.js"]));
    });

    // From 22.22.3 on, our hooks do not reach that module at all.
    test("never hang on a glob", () => {
      const result = runAfter(REGISTER, BY_GLOB);
      if (isRecent)
        expect(result).toMatchObject({ status: 1, stderr: expect.stringMatching(/Cannot find .*m.\*\.js/) });
      else expect(result).toEqual(printing(["m/a.js"]));
    });

    if (!isRecent) {
      test("with a glob, say why they cannot load where an option is a function", () => {
        const stderr = expect.stringMatching(/hooks\.js holds a glob, .*module\.register\(\).* by hand\./);
        expect(runAfter("./with-function.js", BY_GLOB)).toMatchObject({ status: 1, stderr });
      });
    }
  });

  test("a merge of CommonJS files has their own names, and none of Node's", () => {
    const main = 'import all from "./c/*.cjs" with { shape: "merge" }; console.log(JSON.stringify(all));';
    const project = create({ "c/a.cjs": "exports.x = 1;", "main.mjs": main });
    expect(run(project, "--import", REGISTER, "main.mjs")).toEqual(printing({ a: { x: 1 }, x: 1 }));
  });

  test("a warning is printed though the program exits at once", () => {
    const project = create({ ...MODULE, "m/a.txt": "", "main.js": 'import "./m/*.js"; process.exit();' });
    expect(run(project, "--import", REGISTER, "main.js").stderr).toMatch(/^Warning: \S*main\.js:1:\d+: .*\n$/);
  });

  test("a base goes by Node's conditions, and a package's imports and exports", () => {
    const exports = { "./drivers/*": { webpack: "./web/*.js", custom: "./custom/*.js", node: "./node/*.js" } };
    const project = create({
      "package.json": JSON.stringify({ type: "module", imports: { "#models/*": "./src/models/*" } }),
      "node_modules/kit/package.json": JSON.stringify({ name: "kit", type: "module", exports }),
      ...named("src/models/user.js", ...["web/a", "custom/b", "node/c"].map((it) => `node_modules/kit/${it}.js`)),
      "main.js": `import * as drivers from "kit/drivers/*"; import * as models from "#models/*.js";
        console.log(JSON.stringify(Object.keys({ ...drivers, ...models })));`,
    });
    expect(run(project, "--import", REGISTER, "main.js")).toEqual(printing(["c", "user"]));
    expect(run(project, "-C", "custom", "--import", REGISTER, "main.js")).toEqual(printing(["b", "user"]));
  });

  test.each([
    ["main.mjs", 'import "./m/*.cjs"; throw new Error("here");', 'import { nope } from "./m/*.cjs";'],
    ["main.cjs", 'require("./m/*.cjs"); throw new Error("here");', 'require("raw-loader!./m/*.cjs");'],
  ])("%s: a stack trace has the user's place, and a mistake our message", (name, throwing, mistaken) => {
    const project = create({ ...exporting("m/a.cjs", "m/b.cjs"), [name]: `\n${throwing}` });
    const place = `${name}:2:${throwing.indexOf("new") + 1}`;
    expect(run(project, "--enable-source-maps", "--import", REGISTER, name).stderr).toContain(place);
    const { status, stderr } = run(project.write({ [name]: mistaken }), "--import", REGISTER, name);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/main\.\wjs:1:\d+: "\S*m\/\*\.cjs": /)]);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  test("node --test and Mocha load a test with a glob, and coverage has the user's lines", () => {
    const body =
      'import { default as all } from "../m/*.js"; it("has all", () => { if (all.length !== 2) throw all; });';
    const project = create({
      ...MODULE,
      ...named("m/a.js", "m/b.js"),
      "spec/mocha.js": body,
      "spec/a.test.js": `import { it } from "node:test"; import "../app.js"; ${body}`,
      "app.js": 'import "./m/*.js";\nexport function unused() {\n  return 1;\n}\n',
    });
    // Coverage leaves out a package only if that really lies in node_modules.
    const installed = project.path("node_modules/glob-import-loader");
    fs.rmSync(installed);
    for (const name of ["dist", "package.json"])
      fs.cpSync(path.join(ROOT, name), path.join(installed, name), { recursive: true });
    project.link("node_modules/glob-import-loader/node_modules", path.join(ROOT, "node_modules"));
    const flags = ["--enable-source-maps", "--test", "--test-reporter=tap", "--experimental-test-coverage"];
    const tested = run(project, "--import", REGISTER, ...flags);
    expect(tested).toMatchObject({ status: 0, stdout: expect.stringMatching(/# pass 1[^]*app\.js .*\| 3-4\n/) });
    const mocha = run(
      project,
      path.join(TOOLS, "mocha/bin/mocha.js"),
      "--node-option",
      `import=${REGISTER}`,
      "spec/mocha.js",
    );
    expect(mocha).toMatchObject({ status: 0, stdout: expect.stringContaining("1 passing") });
  });

  const TYPESCRIPT = {
    "m/a#.ts": 'const name: string = "a"; export default name;',
    "m/nav-bar.ts": 'export default "bar" as string;',
    "main.ts": `import all from "./m/*.ts" with { shape: "object", import: "default" }; import { NavBar } from "./m/*";
      const shown: unknown[] = [all, NavBar]; console.log(JSON.stringify(shown));`,
  };
  const typed = printing([{ "a#": "a", "nav-bar": "bar" }, "bar"]);

  describe.each([
    ["an ES module package", MODULE],
    ["a CommonJS package", COMMONJS],
  ])("tsx in %s", (_, manifest) => {
    test.each([
      ["before us", ["--import", "tsx", "--import", REGISTER]],
      ["after us", ["--import", REGISTER, "--import", "tsx"]],
      ["with us by --require", ["--require", REGISTER, "--import", "tsx"]],
      ["as the command", [path.join(TOOLS, "tsx/dist/cli.mjs"), "--import", REGISTER]],
    ])("%s, with the tsconfig's paths", (_, args) => {
      const project = create({
        ...manifest,
        ...TYPESCRIPT,
        "tsconfig.json": JSON.stringify({ compilerOptions: { paths: { "@/*": ["./*"] } } }),
        "main.ts": TYPESCRIPT["main.ts"].replace('"./m/*"', '"@/m/*"'),
      });
      expect(run(project, ...args, "main.ts")).toEqual(typed);
    });
  });

  if (isRecent) {
    test("Node's own type stripping", () => {
      expect(run(create({ ...MODULE, ...TYPESCRIPT }), "--no-warnings", "--import", REGISTER, "main.ts")).toEqual(
        typed,
      );
    });
  }

  test("a file with no glob loads no parser", () => {
    const project = create({
      "a.cjs": 'console.log(JSON.stringify(Object.keys(require.cache).some((it) => it.includes("@babel"))));',
      "main.mjs": 'import "./a.cjs";',
    });
    expect(run(project, "--import", REGISTER, "main.mjs")).toEqual(printing(false));
  });

  test("with --watch-path, a new file restarts the program", async () => {
    const main = 'import { default as all } from "./m/*.js"; console.log(all.join());';
    const project = create({ ...MODULE, ...named("src/m/a.js"), "src/main.js": main }).backdate();
    const args = ["--watch-path=src", "--import", REGISTER, "src/main.js"];
    const child = spawn(getNode(), args, { cwd: project.dir, env: COLOURLESS });
    let printed = "";
    child.stdout.on("data", (data) => (printed += data));
    try {
      await eventually(() => expect(printed).toContain("src/m/a.js"));
      project.write(named("src/m/b.js"));
      await eventually(() => expect(printed).toContain("src/m/a.js,src/m/b.js"));
    } finally {
      child.kill();
    }
  });
}
