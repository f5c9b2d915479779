import fs from "node:fs";
import path from "node:path";
import { buildSync } from "esbuild";
import { LOADER, modules, ROOT, TOOLS, sheets, type Files } from "../support/project";
import { DRIVE_C, mapDrive, runOnWindows } from "../support/wine";

jest.setTimeout(600_000);

/**
 * Watches a project on Windows' Node, and writes each of `changes` after a build. It gives what the bundle exported each
 * time.
 */
async function builds(files: Files, changes: Files[] = []) {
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
  const [system, ...seen] = await runOnWindows({ ...files, "run.js": script });
  expect(system).toEqual(["win32", "C"]);
  return seen;
}

const fromSheets = 'const from = (css) => css.match(/(?<=from: ").*(?=")/g);';

test("scripts: relative bases, aliases and packages, with keys that use /", async () => {
  const files = {
    ...modules("src/m/a.js", "src/m/deep/b.js", "src/ui/c.js", "node_modules/kit/d.js"),
    "index.js": `import * as own from "./src/m/**/*.js"; import * as ui from "ui/*"; import * as kit from "kit/*.js";
      import paths from "./src/m/**/*.js" with { load: "none", ignore: "a.js" };
      export default { ...own, ...ui, ...kit, paths };`,
  };
  expect(await builds(files)).toEqual([
    {
      a: "src/m/a.js",
      "deep/b": "src/m/deep/b.js",
      c: "src/ui/c.js",
      d: "node_modules/kit/d.js",
      paths: ["./src/m/deep/b.js"],
    },
  ]);
});

test("partials: Sass and Less", async () => {
  const files = {
    ...sheets("s/c/a.scss", "src/ui/b.scss", "lib/p/c.scss", "s/l/d.less"),
    "main.scss": '@use "s/parts";',
    "s/_parts.scss": '@use "c/*";\r\n@use "ui/*";\r\n@use "p/*";',
    "main.less": '@import "s/parts";',
    "s/parts.less": '@import "l/*";',
    "index.js": `import a from "./main.scss"; import b from "./main.less"; ${fromSheets} export default from(a + b);`,
  };
  expect(await builds(files)).toEqual([["s/c/a.scss", "src/ui/b.scss", "lib/p/c.scss", "s/l/d.less"]]);
});

test("watch mode notices new files", async () => {
  const files = {
    ...modules("m/a.js"),
    ...sheets("c/a.scss"),
    "main.scss": '@use "parts";',
    "_parts.scss": '@use "c/*";',
    "index.js": `import css from "./main.scss"; import { default as all } from "./m/**/*.js"; ${fromSheets}
      export default [...all, ...from(css)].join();`,
  };
  expect(await builds(files, [modules("m/new/b.js"), sheets("c/b.scss")])).toEqual([
    "m/a.js,c/a.scss",
    "m/a.js,m/new/b.js,c/a.scss",
    "m/a.js,m/new/b.js,c/a.scss,c/b.scss",
  ]);
});

test("a project builds the same bytes however its path is spelt", async () => {
  mapDrive("m", DRIVE_C);
  const script = `
    const fs = require("node:fs"), path = require("node:path"), webpack = require(${JSON.stringify(`Z:${TOOLS}/webpack`)});
    const spellings = [__dirname, "c" + __dirname.slice(1), __dirname.toUpperCase(), __dirname.replaceAll(path.sep, "/"), "M" + __dirname.slice(1)];
    (async () => {
      for (const [at, context] of spellings.entries()) {
        const output = { path: path.resolve(context, "out"), filename: "main.js" };
        const compiler = webpack({ mode: "production", optimization: { minimize: false }, context: path.normalize(context), entry: "./index.js", output,
          resolve: { alias: { ui: context + "/ui" } }, module: { rules: [{ test: /js$/, loader: path.resolve(${JSON.stringify(`Z:${ROOT}/dist/index.js`)}) }] } });
        const stats = await new Promise((done, fail) => compiler.run((error, it) => (error ? fail(error) : done(it))));
        await new Promise((done) => compiler.close(done));
        console.log(JSON.stringify([stats.toString("errors-warnings").replace(/^webpack compiled successfully$/, ""), fs.readFileSync("out/main.js", "utf8")]));
        if (at === 0) fs.renameSync("out/main.js", "first.txt");
      }
    })();`;
  const names = ["m/a.js", "m/deep/b.js", "root/c.js", "ui/d.js"];
  const [first, ...others] = await runOnWindows({
    ...modules(...names),
    "index.js": 'import "./m/**/*.js"; import "/root/*.js"; import "ui/*"; import "./{out,ui}/**/d*.js";',
    "run.js": script,
  });
  const log: string[] = [];
  new Function("log", first[1])(log);
  expect([first[0], log]).toEqual(["", names]);
  expect(others).toEqual(Array(4).fill(first));
});

// With the number of tests that need a symlink, or a name that Windows forbids.
describe.each([
  ["matching/patterns", 2],
  ["matching/resolution", 6],
  ["stylesheets/stylesheets", 2],
])("the suite %s", (suite, impossible) => {
  test("passes with either spelling of the drive", async () => {
    const { outputFiles } = buildSync({
      entryPoints: [path.join(ROOT, `test/${suite}.test.ts`)],
      define: { __dirname: JSON.stringify(`Z:${ROOT}/test/support`) },
      ...{ bundle: true, platform: "node", packages: "external", write: false },
    });
    const files = { "suite.js": outputFiles![0].text, "run.js": fs.readFileSync(path.join(__dirname, "run-suite.js")) };
    const runs = await Promise.all(
      ["C:", "c:"].map((drive) => runOnWindows(files, drive, `Z:${TOOLS}`, `Z:${LOADER}`)),
    );
    for (const results of runs) {
      expect(results.filter(({ error }) => error)).toEqual([]);
      expect(results.filter(({ isSkipped }) => isSkipped)).toHaveLength(impossible);
      expect(results.length).toBeGreaterThan(20);
    }
  });
});
