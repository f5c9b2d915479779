import { execFileSync } from "node:child_process";
import { build, failure, matches, run } from "../support/build";
import { createProject, modules } from "../support/project";

describe("skipped files", () => {
  test("the importer, dotfiles, declarations and maps", async () => {
    const files = {
      ...modules("a.js", ".hidden.js", ".cache/b.js"),
      "env.d.ts": "declare const a: 1;",
      "a.js.map": "{",
    };
    expect(await matches("./**/*", files)).toEqual(["a.js"]);
    expect(await matches("./[!x]*.js", files)).toEqual(["a.js"]);
  });

  test("unless the pattern spells them out", async () => {
    const names = modules("m/.rc.js", "m/.dir/a.js", "m/.dir/.b.js", "m/env.d.ts", "m/a.ts", "m/a.js.map");
    const paths = async (pattern: string) =>
      (await run({ ...names, "index.js": `export { default } from "./m/${pattern}" with { load: "none" };` })).exports
        .default;
    expect(await paths(".*.js")).toEqual(["./m/.rc.js"]);
    expect(await paths(".*/?*.js")).toEqual(["./m/.dir/a.js"]);
    expect(await paths("**/*.ts")).toEqual(["./m/a.ts"]);
    expect(await paths("*.d.ts")).toEqual(["./m/env.d.ts"]);
    expect(await paths("*.map")).toEqual(["./m/a.js.map"]);
  });

  test("a named pipe, which would block the build", async () => {
    const project = createProject(modules("m/a.js"));
    execFileSync("mkfifo", [project.path("m/pipe.js")]);
    expect(await matches("./m/*.js", project)).toEqual(["m/a.js"]);
  });
});

describe("extensions and folders", () => {
  test("the extension may be left off", async () => {
    const files = modules("m/a/index.js", "m/b/index.mjs", "m/b/index.js", "m/c/index.txt", "m/x.spec.js", "m/x.js");
    expect(await matches("./m/*/index", files, { resolve: { extensions: [".mjs", ".js"] } })).toEqual([
      "m/a/index.js",
      "m/b/index.mjs",
    ]);
    expect(await matches("./m/*.spec", files)).toEqual(["m/x.spec.js"]);
  });

  test("a folder counts when it resolves as a module", async () => {
    const files = {
      ...modules("m/a/index.js", "m/b/lib/main.js", "m/c/other.js", "m/d.js", "m/d/index.js"),
      "m/b/package.json": '{ "main": "lib/main.js" }',
    };
    expect(await matches("./m/*", files)).toEqual(["m/a/index.js", "m/b/lib/main.js", "m/d/index.js", "m/d.js"]);
  });

  test("also through a resolver plugin", async () => {
    const { CloneBasenamePlugin } = require("enhanced-resolve");
    const resolve = { plugins: [new CloneBasenamePlugin("undescribed-existing-directory", "undescribed-raw-file")] };
    expect(await matches("./m/*", modules("m/card/card.js"), { resolve })).toEqual(["m/card/card.js"]);
  });

  test("a folder and its index file are one entry", async () => {
    const { exports } = await run({ ...modules("m/a/index.js"), "index.js": 'export { default } from "./m/**/*";' });
    expect(exports.default).toEqual(["m/a/index.js"]);
  });
});

describe("symlinks", () => {
  const keys = 'import * as all from "./m/**/*.js"; export default Object.keys(all);';

  test("each real file appears once, under its own name if it has one", async () => {
    const project = createProject({ ...modules("m/real/a.js", "outside/b.js"), "index.js": keys });
    project.link("m/alias", "m/real").link("m/0.js", "m/real/a.js").link("m/out1", "outside").link("m/out2", "outside");
    expect((await run(project)).exports.default).toEqual(["out1/b", "real/a"]);
  });

  test("loops end, and dangling links are passed over", async () => {
    const names = Array.from({ length: 12 }, (_, index) => `d${index + 10}`);
    const project = createProject({ ...modules(...names.map((name) => `m/${name}/a.js`)), "index.js": keys });
    for (const from of names) for (const to of names) project.link(`m/${from}/to-${to}`, `m/${to}`);
    project.link("m/up", "m").link("m/self.js", "m/self.js").link("m/gone.js", "nowhere.js");
    expect((await run(project)).exports.default).toEqual(names.map((name) => `${name}/a`));
  });
});

describe("ignoreNodeModules", () => {
  const files = modules(
    "m/a.js",
    "m/node_modules/x/b.js",
    "node_modules/pkg/c.js",
    "node_modules/pkg/node_modules/y/d.js",
  );

  test.each([
    [undefined, "./m/**/*.js", ["a"]],
    [undefined, "./m/**/node_modules/**/*.js", ["b"]],
    [undefined, "pkg/**/*.js", ["c"]],
    [false, "./m/**/*.js", ["a", "b"]],
    [true, "./**/*.js", ["a"]],
    [true, "pkg/**/*.js", []],
  ])("%s with %s", async (ignoreNodeModules, pattern, expected) => {
    const log = await matches(pattern, files, { options: { ignoreNodeModules, empty: "ignore" } });
    expect(log.map((name) => name.at(-4))).toEqual(expected);
  });
});

describe("sort", () => {
  const files = modules("m/_z.js", "m/10.js", "m/2.js", "m/a.js", "m/a/b.js", "m/B.js", "m/ä.js");

  test.each([
    [undefined, "_z 10 2 a ä a/b B"],
    ["codepoint", "10 2 B _z a a/b ä"],
    ["natural", "_z 2 10 a ä a/b B"],
    [(a, b) => b.key.length - a.key.length, "a/b _z 10 2 a ä B"],
  ])("%s", async (sort, expected) => {
    expect(await matches("./m/**/*.js", files, { options: { sort } })).toEqual(
      expected.split(" ").map((it) => `m/${it}.js`),
    );
  });
});

describe("ignore and filter", () => {
  const files = modules("m/a.js", "m/a.test.js", "m/drafts/b.js", "m/sub/index.js");

  test.each([
    [
      ["**/*.test.js", "drafts"],
      ["m/a.js", "m/sub/index.js"],
    ],
    ["./{drafts,sub}/**", ["m/a.js", "m/a.test.js"]],
    ["**/index.js", ["m/a.js", "m/a.test.js", "m/drafts/b.js"]],
  ])("ignore %j", async (ignore, expected) => {
    expect(await matches("./m/**/*", files, { options: { ignore } })).toEqual(expected);
  });

  test("filter sees file, request and key", async () => {
    const project = createProject(files);
    const seen = [];
    const filter = (entry) => seen.push(entry) && entry.key === "sub";
    expect(await matches("./m/**/*.js", project, { options: { filter } })).toEqual(["m/sub/index.js"]);
    expect(seen[2]).toEqual({ file: project.path("m/drafts/b.js"), request: "./m/drafts/b.js", key: "drafts/b" });
  });

  test.each(["filter", "sort", "key"])("a %s that throws is named", async (name) => {
    const options = { [name]: () => JSON.parse("{") };
    expect(await failure({ ...files, "index.js": 'import "./m/*.js";' }, { options })).toContain(
      `index.js:1:8: "./m/*.js": the "${name}" function threw`,
    );
  });
});

test("the same project in two folders builds the same bytes", async () => {
  const files = {
    ...modules("m/a.js", "lib/b.js"),
    "index.js": 'export { default as a } from "./m/*.js"; import "L/*.js";',
  };
  const [first, second] = await Promise.all(
    ["one", "two/deeper"].map(async (folder) => {
      const project = createProject(files, folder);
      const result = await build(project, { mode: "development", resolve: { alias: { L: project.path("lib") } } });
      return result.read("main.js");
    }),
  );
  expect(first).toContain("lib/b.js");
  expect(first).toBe(second);
});

test("globs that share a search keep their own order, and each leaves out its own importer", async () => {
  const list = (attributes = "") => `import all from "./*.js" with { load: "none" ${attributes} }; export default all;`;
  const { exports } = await run({
    "m/10.js": list(),
    "m/2.js": list(', sort: "natural"'),
    "m/3.js": list(),
    "m/11.js": "",
    "m/a.js": "",
    "index.js": 'export { default as lists } from "./m/{10,2,3}.js";',
  });
  expect(exports.lists).toEqual([
    ["./11.js", "./2.js", "./3.js", "./a.js"],
    ["./3.js", "./10.js", "./11.js", "./a.js"],
    ["./10.js", "./11.js", "./2.js", "./a.js"],
  ]);
});

test("the file that holds a folder's icon on macOS is no match, unless the pattern spells it", async () => {
  const files = modules("flags/fr.js", "flags/Icon", "flags/Icon\r");
  expect(await matches("./flags/*", files)).toEqual(["flags/fr.js", "flags/Icon"]);
  expect(await matches("./flags/*\r", files)).toEqual(["flags/Icon\r"]);
});
