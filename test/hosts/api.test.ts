import { win32 } from "node:path";
import { createProject, modules } from "../support/project";

const { expand } = require("glob-import-loader");

describe("expand()", () => {
  test("gives code, map, dependencies and warnings", async () => {
    const project = createProject(modules("lib/a.js"));
    const source = 'import all from "L/*.js";\nimport "./none/*";';
    const result = await expand(source, {
      file: project.path("index.js"),
      shape: "object",
      resolve: { alias: { L: project.path("lib") } },
    });
    expect(result).toEqual({
      code: 'import * as all0 from "./lib/a.js"; var all = { a: all0 };\n',
      map: expect.objectContaining({ version: 3, sources: [project.path("index.js")], sourcesContent: [source] }),
      dependencies: {
        files: expect.any(Array),
        folders: [project.path("lib")],
        missing: expect.arrayContaining([project.path("none")]),
      },
      warnings: [expect.stringContaining('index.js:2:8: "./none/*"')],
    });
  });

  test("names no folder among the files, though the resolver has passed through some", async () => {
    const project = createProject({ ...modules("node_modules/kit/m/a.js"), "node_modules/kit/package.json": "{}" });
    const { dependencies } = await expand('import "kit/m/*.js";', { file: project.path("index.js") });
    expect(dependencies.files.sort()).toEqual(
      ["m/a.js", "package.json"].map((it) => project.path("node_modules/kit", it)),
    );
  });

  test("sees a file added between two calls", async () => {
    const project = createProject(modules("m/a.js"));
    const code = async () => (await expand('import "./m/*";', { file: project.path("index.js") })).code;
    await code();
    project.write(modules("m/b.js"));
    expect(await code()).toBe('import "./m/a.js"; import "./m/b.js";');
  });

  test("rejects wrong arguments", async () => {
    await expect(expand("")).rejects.toThrow("expand(source, { file");
    await expect(expand("", { file: "a.js", shape: "list" })).rejects.toThrow("options.shape should be one of these");
  });
});

test("the exports and their types work by require and by import", () => {
  const use = `
    const banner: Banner = (paths, name) => \`var \${name} = \${paths[0].path};\`;
    const options: Options = { banner, filter: (entry: Entry) => entry.key, resolve: { extensions: [".ts"] } };
    // @ts-expect-error
    export const wrong: Options = { shape: "list" };
    export const importers: sass.Importer<"sync">[] = [globImporter(options)];
    expand('import "./m/*";', { file: "a.js" }).then(({ code }) => console.log(code, typeof loader, typeof mount));`;
  const imports = `import loader, { expand, type Banner, type Entry, type Options } from "glob-import-loader"; import type * as sass from "sass";
    import { globImporter } from "glob-import-loader/sass"; import { mount } from "glob-import-loader/runtime";`;
  const project = createProject({
    ...modules("m/a.js"),
    "use.cts": imports + use,
    "use.mts": imports + use,
    "tsconfig.json": JSON.stringify({
      compilerOptions: { strict: true, module: "node16", skipLibCheck: true, types: [] },
    }),
  }).install("glob-import-loader", "sass");
  expect(project.tsc().stdout).toBe("");
  for (const file of ["use.cjs", "use.mjs"])
    expect(project.node(file).stdout).toBe('import "./m/a.js"; function function\n');
});

describe("Windows paths, by path.win32", () => {
  const { createRelativePath, spellRequest } = require("../../src/pipeline/syntax/request");
  const { parseSpecifier, isGlob } = require("../../src/pipeline/syntax/specifier");
  const { splitPattern } = require("../../src/pipeline/match/base");

  test.each([
    ["C:\\app\\src\\a.js", "./a.js", "./a.js"],
    ["c:\\app\\src\\m\\b c.js", "./m/b c.js", "./m/b%20c.js"],
    ["C:\\app\\a.js", "../a.js", "../a.js"],
    ["C:\\app\\src\\..dots\\a.js", "./..dots/a.js", "./..dots/a.js"],
    ["D:\\lib\\a.js", "D:/lib/a.js", "file:///D:/lib/a.js"],
    ["D:\\a.js", "D:/a.js", "file:///D:/a.js"],
  ])("%s is requested without a backslash", (file, inScript, inSass) => {
    const path = createRelativePath("C:\\app\\src", win32)(file);
    expect([spellRequest(path, "js", false), spellRequest(path, "scss", false)]).toEqual([inScript, inSass]);
  });

  test.each([
    ["C:\\app (x86)\\m\\**\\*.js", "C:/app (x86)/m/", "**/*.js"],
    ["raw-loader!..\\m\\*.txt", "../m/", "*.txt"],
  ])("%s is a pattern without one", (specifier, base, rest) => {
    expect([isGlob(specifier), splitPattern(parseSpecifier(specifier).pattern)]).toEqual([true, { base, rest }]);
  });
});
