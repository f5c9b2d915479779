import { attempt, build, failure, matches, run } from "../support/build";
import { createProject, modules } from "../support/project";

describe("syntax", () => {
  const files = modules(
    "m/1.js",
    "m/2.js",
    "m/a.js",
    "m/a.test.js",
    "m/aa.js",
    "m/ab.js",
    "m/b.js",
    "m/d1/c.js",
    "m/d22/e/f.js",
  );

  test.each([
    ["*.js", "1 2 a a.test aa ab b"],
    ["**/[cf].js", "d1/c d22/e/f"],
    ["d22/**", "d22/e/f"],
    ["a?.js", "aa ab"],
    ["?.js", "1 2 a b"],
    ["d?/*.js", "d1/c"],
    ["[a-z].js", "a b"],
    ["[!a].js", "1 2 b"],
    ["{b,d1/c}.js", "b d1/c"],
    ["{1..3}.js", "1 2"],
    ["{1..5000}.js", "1 2"],
    ["d1/{../b,c}.js", "b d1/c"],
    ["@(a|b).js", "a b"],
    ["a?(b).js", "a ab"],
    ["+(a).js", "a aa"],
    ["*(a)b.js", "ab b"],
    ["!(*.test).js", "1 2 a aa ab b"],
    ["!(a).js", "1 2 a.test aa ab b"],
    ["!(d2)/**/*.js", "d1/c d22/e/f"],
    ["!(d22)/**/*.js", "d1/c"],
  ])("%s", async (pattern, expected) => {
    expect(await matches(`./m/${pattern}`, files)).toEqual(expected.split(" ").map((name) => `m/${name}.js`));
  });

  test("? is a wildcard even where the name before it is a file", async () => {
    expect(await matches("./step?.js", modules("step.js", "step1.js"))).toEqual(["step1.js"]);
  });

  test("backslashes are separators", async () => {
    expect(await matches(".\\m\\d1\\*.js", files)).toEqual(["m/d1/c.js"]);
  });
});

describe("loaders, query and fragment", () => {
  const echo =
    "module.exports = function () { return 'export default ' + JSON.stringify([this.query, require('node:path').basename(this.resource)]); };";

  test.each(["?raw", "?w=1.5&f=*", "#top", "?a#b", ""])("are carried to every file: %s", async (suffix) => {
    const { exports } = await run({
      "echo.js": echo,
      "t/a.txt": "",
      "t/b#1.txt": "",
      "index.js": `export { default } from "!!./echo.js?x=[name]!./t/[!x]*.txt${suffix}";`,
    });
    expect(exports.default.map(([query, name]) => [query, name.replace("\0", "")])).toEqual([
      ["?x=[name]", `a.txt${suffix}`],
      ["?x=[name]", `b#1.txt${suffix}`],
    ]);
  });
});

describe("names that look like syntax", () => {
  test("an ordinary request is left alone", async () => {
    const files = {
      ...modules("[id].js", "i.js", "(shop)/page.js"),
      "a.txt": "text",
      "index.js": 'import "./[id].js"; import "./(shop)/page.js"; export { default } from "./a.txt?raw";',
    };
    const rules = [
      { test: /\.js$/, use: "glob-import-loader" },
      { resourceQuery: /raw/, type: "asset/source" },
    ];
    const { log, exports } = await run(files, { rules });
    expect([log, exports.default]).toEqual([["[id].js", "(shop)/page.js"], "text"]);
  });

  test("a leading folder that exists is literal", async () => {
    const files = modules("[lang]/a.js", "l/b.js", "(shop)/[x]/y/c.js");
    expect(await matches("./[lang]/*.js", files)).toEqual(["[lang]/a.js"]);
    expect(await matches("./(shop)/[x]/y/*.js", files)).toEqual(["(shop)/[x]/y/c.js"]);
    expect(await matches("./[lm]/*.js", files)).toEqual(["l/b.js"]);
  });

  test("a missing file in a literal folder stays webpack's error", async () => {
    expect(await failure({ ...modules("[lang]/a.js"), "index.js": 'import "./[lang]/b.js";' })).toContain(
      "Can't resolve",
    );
  });

  test("parentheses after a wildcard are literal", async () => {
    expect(await matches("./*/(shop)/*.js", modules("a/(shop)/p.js", "a/shop/q.js"))).toEqual(["a/(shop)/p.js"]);
  });

  test.each(["Site (copy)", "[old] {a,b} +(x)", "c#", "it's"])("a project in %s", async (folder) => {
    const project = createProject(modules("m/a.js"), folder);
    expect(await matches("./m/*.js", project)).toEqual(["m/a.js"]);
    expect(await matches("M/*.js", project, { resolve: { alias: { M: project.path("m") } } })).toEqual(["m/a.js"]);
  });

  test("odd file names are escaped", async () => {
    const names = [
      'm/"q".js',
      "m/$&.js",
      "m/a b.js",
      "m/b\\s.js",
      "m/c#1.js",
      "m/it's.js",
      "m/n\nl/\nx.js",
      "m/é\u2028.js",
    ];
    expect((await matches("./m/**/*.js", modules(...names))).sort()).toEqual(names.sort());
  });

  test.each(["what?.js", "wow!.js"])("%s cannot be requested, and the error names it", async (name) => {
    const files = { ...modules(`m/${name}`), "index.js": '\nimport "./m/*.js";' };
    expect(await failure(files)).toMatch(
      new RegExp(`index.js:2:8: "./m/\\*.js": no request can name .*${name.slice(0, 3)}`),
    );
    await build(files, { options: { ignore: "w*", empty: "ignore" } });
  });
});

describe("no match", () => {
  const files = { "m/a.txt": "", "index.js": '\n\nimport all from "./m/*.js";\nexport default all;' };

  test("warns once, and the code stays valid", async () => {
    const project = createProject(files);
    const result = await attempt(project);
    expect(result.warnings).toEqual([
      expect.stringContaining(`index.js:3:17: "./m/*.js": no file matches in ${project.path("m")}.`),
    ]);
    expect(result.run().exports.default).toEqual([]);
  });

  test("names a base that is not there", async () => {
    const project = createProject({ "index.js": 'import "./gone/*.js"; import "no-such-package/*.js";' });
    const { warnings } = await attempt(project);
    expect(warnings.sort()).toEqual([
      expect.stringContaining('"no-such-package/" leads to no folder'),
      expect.stringContaining(project.path("gone")),
    ]);
  });

  test("empty silences it or fails the build", async () => {
    await build(files, { options: { empty: "ignore" } });
    expect(await failure(files, { options: { empty: "error" } })).toContain("index.js:3:17");
  });

  test("the file stays a strict module, and its statements stay apart", async () => {
    const source =
      'log.push(typeof function () { return this; }())\nimport "./none/*.js"\n[1].forEach(() => log.push("ran"))';
    expect((await run({ "index.js": source }, { options: { empty: "ignore" } })).log).toEqual(["undefined", "ran"]);
  });
});
