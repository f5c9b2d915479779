import { createProject, sheets, sheetsIn } from "../support/project";

const files = {
  ...sheets("lib/kit/c/k.scss", "p/c/a b.scss", "p/c/b.scss", "t/t.scss"),
  "lib/kit/_index.scss": '@use "c/*";',
  "p/_index.scss": '@use "c/*";',
  "p/_old.scss": '@import "c/*";',
  "main.scss": '@use "p"; @use "kit"; @use "t/*" as *;',
  "old.scss": '@forward "t/*"; @import "p/old";',
};

/** Runs Sass in a process that cannot load webpack. */
function runSass(name: string, code: string, more = {}) {
  const script = `
    const Module = require("node:module"), load = Module._load;
    Module._load = (request, ...rest) => { if (request === "webpack") throw new Error("no webpack"); return load(request, ...rest); };
    const sass = require("${name}"), fs = require("node:fs"), { pathToFileURL } = require("node:url");
    const { globImporter } = require("glob-import-loader/sass");
    const logger = sass.Logger.silent, source = fs.readFileSync("main.scss", "utf8"), url = pathToFileURL("main.scss");
    (async () => { ${code} })().catch((error) => { console.error(error.message); process.exitCode = 1; });`;
  return createProject({ ...files, ...more, "run.js": script })
    .install(name, "glob-import-loader")
    .node("run.js");
}

describe.each(["sass", "sass-embedded"])("%s", (name) => {
  test.each(["compileString", "compileStringAsync"])("%s expands every partial", (method) => {
    const { stdout, stderr } = runSass(
      name,
      `
      const importer = globImporter({ loadPaths: ["lib"] });
      console.log((await sass.${method}(source, { url, importer, importers: [importer] })).css);`,
    );
    expect([stderr, sheetsIn(stdout)]).toEqual(["", ["p/c/a b.scss", "p/c/b.scss", "lib/kit/c/k.scss", "t/t.scss"]]);
  });

  test.each(["compile", "compileAsync"])("%s expands what Sass fails to find, afresh each time", (method) => {
    const { stdout, stderr } = runSass(
      name,
      `
      const importers = [globImporter({ ignore: "a*" })];
      console.log((await sass.${method}("old.scss", { importers, logger })).css);
      fs.renameSync("t/t.scss", "p/c/t.scss");
      console.log((await sass.${method}("old.scss", { importers, logger })).css);`,
    );
    expect(sheetsIn(stdout)).toEqual(["t/t.scss", "p/c/b.scss", "p/c/b.scss", "t/t.scss"]);
    expect(stderr).toMatch(/^Warning: .*old.scss:1:10: "t\/\*": no file matches/);
  });

  test("a partial behind NodePackageImporter is expanded once Sass has failed to find its glob", () => {
    const code = `const importers = [new sass.NodePackageImporter("."), globImporter()];
      console.log(sass.compileString('@use "pkg:kit";', { importers }).css);`;
    const { stdout } = runSass(name, code, {
      ...sheets("node_modules/kit/c/a.scss"),
      "node_modules/kit/package.json": "{}",
      "node_modules/kit/_index.scss": '@forward "c/*";',
    });
    expect(sheetsIn(stdout)).toEqual(["node_modules/kit/c/a.scss"]);
  });

  test("source maps name the real files", () => {
    const { stdout } = runSass(
      name,
      `
      const { sourceMap } = sass.compile("old.scss", { importers: [globImporter()], logger, sourceMap: true });
      console.log(JSON.stringify(sourceMap.sources));`,
    );
    expect(JSON.parse(stdout).map((url) => url.replace(/^file:.*project\//, ""))).toEqual([
      "t/t.scss",
      "p/c/a%20b.scss",
      "p/c/b.scss",
    ]);
  });
});

test("a wrong option is refused at once", () => {
  expect(() => require("glob-import-loader/sass").globImporter({ sort: 1 })).toThrow(
    "options.sort should be one of these",
  );
});
