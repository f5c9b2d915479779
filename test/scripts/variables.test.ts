import fc from "fast-check";
import { attempt, build, failure, ours, run } from "../support/build";
import { watchInProcess } from "../support/bundler";
import { examples, tableRows } from "../support/docs";
import { createProject, modules, named } from "../support/project";
import { runs } from "../support/seed";
import { eventually } from "../support/watch";

// A variable in import() chooses among globs.

const { expand } = require("glob-import-loader");
const HEADING = ["docs/scripts.md", "A variable in a glob"] as const;
const texts = (...names: string[]) => Object.fromEntries(names.map((it) => [`locales/${it}.json`, JSON.stringify(it)]));
const locales = { ...texts("en/common", "en/home", "fr/common", "fr/home"), "index.js": examples(...HEADING)[0] };

/** Runs an expanded expression, with a stand-in for `import()` that gives its request. */
function evaluate(code: string, ...values: string[]) {
  const load = async (request: string) => ({ default: request });
  return new Function("load", "a", "b", `return ${code.replaceAll("import(", "load(")}`)(load, ...values);
}

test("each value gives what the glob gives with that value written in", async () => {
  const VALUES = ["x", "y", "x-y", "10", "é"];
  const name = fc.constantFrom(...VALUES, "y-x-y", "index");
  const path = fc.tuple(fc.array(name, { minLength: 1, maxLength: 3 }), name, fc.constantFrom(".js", ".js", ".json"));
  const template = fc.constantFrom(
    ...["A/*.js", "A/*", "A/**/*.js", "A/**", "A/*/index", "A/B/*.js", "A-B/*.js", "x-A/*.js", "AB/*.js", "A/x/*.js"],
    ...["*/A.js", "*/A", "**/A.js", "**/A/*.js", "*/A/**/*.js", "A/**/B.js", "{x,y/x}/A/*.js", "A/*.{js,json}?raw"],
  );
  const attributes = fc.record(
    {
      shape: fc.constantFrom("array", "object", "tree"),
      key: fc.constantFrom("file", "path"),
      sort: fc.constantFrom("natural", "codepoint", "cascade"),
      ignore: fc.constantFrom("x.js", "**/y.js", "x", "./m/x/y.js"),
      load: fc.constantFrom("none", "eager"),
    },
    { requiredKeys: ["key"] },
  );
  let chosen = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.array(path, { minLength: 20, maxLength: 50 }),
      template,
      attributes,
      async (paths, rest, given) => {
        const files = paths.map(([folders, stem, extension]) => [`m/${folders.join("/")}/${stem}${extension}`, ""]);
        const project = createProject({ "m/x/x.js": "", ...Object.fromEntries(files) }).link("m/z", "m/x");
        const settings = JSON.stringify({ with: { ...given, key: given.shape === "tree" ? "file" : given.key } });
        const expandWith = (a: string, b: string) =>
          expand(`import(\`./m/${rest.replace("A", () => a).replace("B", () => b)}\`, ${settings})`, {
            file: project.path("index.js"),
          });
        const { code } = await expandWith("${a}", "${b}");
        for (const a of [...VALUES, "z", "x.js"]) {
          for (const b of rest.includes("B") ? VALUES : [""]) {
            const byHand = await expandWith(a, b);
            const expected = byHand.warnings.join().includes("no file matches")
              ? "no file"
              : JSON.stringify(await evaluate(byHand.code));
            const actual = await evaluate(code, a, b).then(JSON.stringify, () => "no file");
            expect({ a, b, result: actual }).toEqual({ a, b, result: expected });
            chosen += Number(expected !== "no file");
          }
        }
      },
    ),
    runs(60),
  );
  expect(chosen).toBeGreaterThan(100);
});

test("the manual's example has one chunk for each language, and its patterns are globs", async () => {
  const result = await build(locales);
  expect(result.assets.sort()).toEqual(["main.js", "texts-en.js", "texts-fr.js"]);
  expect(await result.run().exports.loadTexts("fr")).toEqual({ common: "fr/common", home: "fr/home" });

  const file = createProject(named("themes/a/b.css", "blocks/a/b.js", "l/a-b/c.json")).path("index.js");
  for (const [, [pattern]] of tableRows(...HEADING))
    expect(await expand(`import(\`${pattern}\`)`, { file })).toMatchObject({
      code: expect.stringContaining("case"),
      warnings: [],
    });
});

test.each([
  ['/* webpackChunkName: "[request]" */', ["en-a-js", "fr-a-js", "fr-b-js"]],
  ['/* webpackChunkName: "i[index]" */', ["i0", "i1", "i2"]],
  ['/* webpackChunkName: "[value]" */', ["en", "fr"]],
])("%s puts no two values in one chunk, and only the chosen files run", async (comment, chunks) => {
  const result = await build({
    ...modules("l/en/a.js", "l/fr/a.js", "l/fr/b.js"),
    "index.js": `export default (lang) => import(${comment} \`./l/\${lang}/*.js\`);`,
  });
  expect(result.assets.filter((it) => it !== "main.js").sort()).toEqual(chunks.map((it) => `${it}.js`));
  const { exports, log } = result.run();
  await exports.default("fr");
  expect(log).toEqual(["l/fr/a.js", "l/fr/b.js"]);
});

test("the manual's fallback takes over for a value that no file has", async () => {
  const { exports } = await run({ ...locales, "index.js": examples(...HEADING).join("") });
  await expect(exports.loadTexts("de")).rejects.toMatchObject({ code: "MODULE_NOT_FOUND" });
  expect(await exports.loadTextsOrEnglish("de")).toEqual(await exports.loadTexts("en"));
  expect(await exports.loadTextsOrEnglish("fr")).toEqual(await exports.loadTexts("fr"));
});

test("a value is data", async () => {
  const { exports } = await run({ ...locales, ...texts("[id]/a", "a\"'b/a", "e\u0301/a") });
  for (const value of ["*", "..", ".", "", "constructor", "__proto__", "{en,fr}", "fr/../en", "i", undefined]) {
    await expect(exports.loadTexts(value)).rejects.toThrow(
      `"./locales/\${…}/*.json": no file matches "./locales/${value}/*.json"`,
    );
  }
  for (const value of ["[id]", "a\"'b", "e\u0301", "\u00e9"])
    expect(await exports.loadTexts(value)).toHaveProperty("a");
});

test("the expressions stay as written, keep their lines, and run once, in order", async () => {
  const lines = [
    "const say = (it) => (log.push(it), it), request = 'b'",
    "import(",
    "  `./m/${say('a')}/${",
    "  say(request) + require('./n/*.js').length",
    "  }/*.js`,",
    "  { with: {} }",
    ")",
    "export {};",
  ];
  const project = createProject({ ...named("m/a/b1/c.js", "n/d.js"), "index.js": lines.join("\n") });
  const { code } = await expand(lines.join("\n"), { file: project.path("index.js") });
  expect(code.split("\n").slice(2)).toEqual([
    lines[2].trim(),
    "  say(request) + [require('./n/d.js')].length",
    "  }/*.js`))",
    "",
    "",
    lines[7],
  ]);
  expect((await run(project)).log).toEqual(["a", "b"]);
});

test.each([
  ["import(`./m/${a}*.js`)", "shares a name with a wildcard"],
  ["import(`${a}/*.js`)", "starts the request"],
  ["import(`./m/{${a},b}/*.js`)", "inside braces"],
  ["import(`./**/${a}/**/*.js`)", "on both sides"],
  ["import(`./m/*.js?x=${a}`)", "the query"],
  ["require(`./m/${a}/*.js`)", "as in await import(`./m/${…}/*.js`)"],
  ["module.hot.accept(`./m/${a}/*.js`)", "stands in accept(). Only import()"],
  ["import(`./none/${a}/*.js`)", "no file matches"],
  ["import(`./m/${a}/*.{ts, js}`)", 'Write "./m/${…}/*.{ts,js}".'],
  ["import(`./${a}/c*.js`)", '"./**/${…}/c*.js" matches it'],
])("%s gets a warning that says why", async (source, reason) => {
  const { warnings } = await expand(`\n${source}`, { file: createProject(named("m/b/c.js")).path("index.js") });
  expect(warnings).toEqual([expect.stringMatching(/index.js:2:\d+: /)]);
  expect(warnings[0]).toContain(reason);
});

test("a template with no * in its path stays the bundler's", async () => {
  const source = "import(`./m/${a}.js`); import(`./m/${a}.js?x=*`); import(`https://a/${b}/*.js`);";
  expect(await expand(source, { file: createProject().path("index.js") })).toMatchObject({
    code: source,
    warnings: [],
  });
});

test("ts-loader knows the type under strict, and the declarations leave the glob out", async () => {
  const compilerOptions = {
    strict: true,
    noUnusedLocals: true,
    noImplicitReturns: true,
    module: "preserve",
    lib: ["es2015"],
    types: [],
    skipLibCheck: true,
  };
  const project = createProject({
    ...named("l/en/home.ts", "l/fr/home.ts", "l/fr/more.ts"),
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    "index.ts": `export default (lang: string): Promise<string> =>
        import(\`./l/\${lang}/*.ts\`, { with: { shape: "object", import: "default" } }).then((it) => it.home);
      export const none = async (lang: string) => (await import(\`./no/\${lang}/*.ts\`, { with: { empty: "ignore" } })).length;`,
  });
  const setup = {
    resolve: { extensions: [".ts"] },
    rules: [{ test: /\.ts$/, use: ["ts-loader", ours({ types: true })] }],
  };
  expect(await (await run(project, setup)).exports.default("fr")).toBe("l/fr/home.ts");
  expect(project.read("glob-imports.d.ts")).not.toContain("./l/");
  project.write({ "index.ts": project.read("index.ts").replace("it.home", "it.more") });
  expect((await attempt(project, setup)).errors).toEqual([expect.stringContaining("Property 'more' does not exist")]);
});

test.each(["webpack", "@rspack/core"])("%s notices a new folder", async (bundler) => {
  const project = createProject({
    ...locales,
    "webpack.config.js": `module.exports = () => ({ mode: "development", target: "node", entry: "./index.js",
      output: { library: { type: "commonjs2" } }, module: { rules: [{ test: /js$/, loader: "glob-import-loader" }] } });`,
  })
    .use()
    .backdate();
  const printed = () =>
    project.node("-e", 'require("./dist/main.js").loadTexts("de").then(console.log, () => console.log("none"))').stdout;
  await watchInProcess(project, bundler);
  expect(printed()).toBe("none\n");
  project.write(texts("de/home"));
  await eventually(() => expect(printed()).toBe("{ home: 'de/home' }\n"));
});

test("list shows the groups", () => {
  const project = createProject(locales);
  expect(project.cli("list", "index.js").stdout).toContain('match    locales/fr/home.json (for "./locales/fr/*.json")');
  const [{ groups }] = JSON.parse(project.cli("list", "index.js", "--json").stdout);
  expect(groups.map(({ pattern, matches }) => [pattern, ...matches.map(({ key }) => key)])).toEqual([
    ["./locales/en/*.json", "common", "home"],
    ["./locales/fr/*.json", "common", "home"],
  ]);
});

test("a language that is a link to another is there, also beside the same search with no variable", async () => {
  const project = createProject({
    ...named("l/en(web)/a.js"),
    "index.js": `export const all = [require("./l/*[(]web)/*.js"), require("./l/*[(]web)/*.js")];
      export default (lang) => import(\`./l/\${lang}(web)/*.js\`);`,
  }).link("l/en-GB(web)", "l/en(web)");
  const { exports } = await run(project);
  expect(exports.all[1]).toHaveLength(1);
  expect(await exports.default("en-GB")).toMatchObject([{ default: "l/en(web)/a.js" }]);
});

test("a chunk name's path counts from the folder before the variable", async () => {
  const { assets } = await build({
    ...locales,
    "index.js": locales["index.js"].replace("texts-[value]", "[path][name]"),
  });
  expect(assets.sort()).toEqual(["en/common.js", "en/home.js", "fr/common.js", "fr/home.js", "main.js"]);
});

test.each(['"./l/fr/*.js"', "`./l/${lang}/*.js`"])(
  "import(%s) may end in both of Prettier's commas",
  async (request) => {
    const index = `export default (lang) => import(${request}, { with: { shape: "object", import: "default" }, },);`;
    const { exports } = await run({ ...named("l/fr/a.js"), "index.js": index });
    expect(await exports.default("fr")).toEqual({ a: "l/fr/a.js" });
  },
);

test("a file's own Error, Promise, Object and String do not reach the generated code", async () => {
  const { exports } = await run({
    ...named("l/fr/a.js", "m/a.js", "own.js"),
    "index.js": `import Error from "./own.js"; const Object = 1, String = 2;
      import merged from "./m/*.js" with { shape: "merge" };
      import getters from "./m/*.js" with { load: "getter", import: "default" };
      import "./none/*.js" with { empty: "ignore" };
      export const values = [merged.a, getters[0]];
      export const load = (lang, Promise) => import(\`./l/\${lang}/*.js\`, { with: { import: "default" } });
      export const accept = (module) => module.hot.accept(["./none/*.js"]);`,
  });
  expect([...exports.values, ...(await exports.load("fr"))]).toEqual(["m/a.js", "m/a.js", "l/fr/a.js"]);
  await expect(exports.load("xx")).rejects.toThrow("no file matches");
  expect(exports.accept({ hot: { accept: (list) => list } })).toEqual([""]);
});

describe("strings that are joined", () => {
  const files = named("l/en/a.js", "l/fr/a.js", "l/fr/b.js");
  const load = async (request: string) => {
    const index = `export default (lang) => import(${request}, { with: { import: "default" } });`;
    return (await run({ ...files, "index.js": index })).exports.default("fr");
  };

  test.each([
    '"./l/" + lang + "/*.js"',
    "'./l/' + (lang + '/' + `*.js`)",
    '("./l/") /* ) */ + lang.replace(/\\)"/, "") +\n"/*.js"',
    '"./l/" + (lang[0] + lang[1]) + "/*.js"',
    '`./l/${lang}` + "/*.js"',
    '"./l/".concat(lang, "/*.js")',
    '"./l/".concat(lang).concat("/", "*.js")',
    '"./l/fr/" + "{a,b}.js"',
  ])("import(%s) gives what the template gives", async (request) => {
    expect(await load(request)).toEqual(await load("`./l/${lang}/*.js`"));
  });

  test.each([
    ['import(a + "/*.js")', "import(`${a}/*.js`)"],
    ['require("./l/" + a + "/*.js")', "require(`./l/${a}/*.js`)"],
  ])("%s gets the warning of %s", async (joined, template) => {
    const file = createProject(files).path("index.js");
    const { warnings } = await expand(template, { file });
    expect(warnings).toHaveLength(1);
    expect(await expand(joined, { file })).toMatchObject({ code: joined, warnings });
  });

  test("stay the bundler's with no * in their path", async () => {
    const source = 'import("./l/" + a * 2 + ".js"); require("./l/" + a + ".js?x=*"); import(a.concat("/*.js"));';
    const file = createProject(files).path("index.js");
    expect(await expand(source, { file })).toMatchObject({ code: source, warnings: [] });
  });
});

describe("the key then", () => {
  const files = named("steps/en/given.js", "steps/en/when.js", "steps/en/then.js");

  test.each([
    ['"./steps/en/*.js"', 'shape: "object", import: "default"'],
    ['"./steps/en/*.js"', 'shape: "tree", load: "lazy"'],
    ['"./steps/en/*.js"', 'shape: "merge"'],
    ["`./steps/${lang}/*.js`", 'shape: "object"'],
  ])("is an error in import(%s) with { %s }", async (request, attributes) => {
    const index = `export default (lang) => import(${request}, { with: { ${attributes} } });`;
    expect(await failure({ ...files, "index.js": index })).toMatch(/then\.js needs the key "then".*key: "file"/);
  });

  test("is a key like any other where no promise gives it", async () => {
    const index = `import * as steps from "./steps/en/*.js"; export const keys = Object.keys(steps);
      export const byFile = import("./steps/en/*.js", { with: { shape: "object", key: "file" } });`;
    const { exports } = await run({ ...files, "index.js": index });
    expect(exports.keys).toContain("then");
    expect(Object.keys(await exports.byFile)).toContain("then.js");
  });
});
