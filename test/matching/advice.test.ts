import fc from "fast-check";
import { sortMatches } from "../../src/pipeline/match/select/order";
import { attempt, failure, matches, run } from "../support/build";
import { createProject, modules, type Project } from "../support/project";
import { runs } from "../support/seed";

const { expand } = require("glob-import-loader");

describe("dot and nocase", () => {
  const files = modules("m/a.js", "m/B.JS", "m/.c.js", "m/.hidden/d.js", "m/Deep/Index.js", "M/e.js");

  test.each([
    ["./m/**/*.js", { dot: true }, ["m/.c.js", "m/.hidden/d.js", "m/a.js", "m/Deep/Index.js"]],
    ["./m/*.js", { nocase: true }, ["m/a.js", "m/B.JS"]],
    ["./m/*/index.js", { nocase: true }, ["m/Deep/Index.js"]],
    ["./m/{deep,x}/[a-z]*.js", { nocase: true }, ["m/Deep/Index.js"]],
    ["./m/*.js", { nocase: true, ignore: "b.*" }, ["m/a.js"]],
  ])("%s with %j", async (pattern, options, expected) => {
    expect(await matches(pattern, files, { options })).toEqual(expected);
  });

  test("an attribute wins over the option", async () => {
    const source = 'import "./m/*.js" with { dot: "false", nocase: "true" };';
    const { code } = await expand(source, { file: createProject(files).path("index.js"), dot: true });
    expect(code).toBe('import "./m/a.js"; import "./m/B.JS";');
  });
});

test("the default order is the collator's, for any names", () => {
  const name = fc.string({ unit: fc.constantFrom(..."aAbBzZ019 _-,!.()[]@/&+=~$#%^é\u0301ßİ'"), maxLength: 5 });
  fc.assert(
    fc.property(fc.array(name, { maxLength: 12 }), (names) => {
      const sorted = sortMatches(
        names.map((matched) => ({ matched }) as never),
        undefined,
      ).map((it) => it.matched);
      expect(sorted).toEqual(names.toSorted((a, b) => a.localeCompare(b, "en") || (a < b ? -1 : 1)));
    }),
    runs(3000),
  );
});

describe("an attribute that was meant to be ours", () => {
  const files = modules("m/a.js");

  test.each([
    ['shap: "object"', 'Write shape: "object".'],
    ['chunkname: "a"', 'Write chunkName: "a".'],
    ['laod: "lazy"', 'Write load: "lazy".'],
    ['lazy: "true"', 'Write load: "lazy".'],
    ['eager: "false"', 'Write load: "lazy".'],
    ['eager: "true"', 'Write load: "eager".'],
    ['query: "?raw"', "Add ?raw to the end"],
    ['as: "raw"', "Add ?raw to the end"],
    ['as: "object"', 'Write shape: "object".'],
    ['type: "tree"', 'Write shape: "tree".'],
  ])("{ %s } gets a warning", async (attribute, advice) => {
    const { warnings } = await attempt({ ...files, "index.js": `\nimport all from "./m/*.js" with { ${attribute} };` });
    // Webpack adds its own, as it does for such an attribute by hand.
    expect(warnings.filter((it) => it.includes('index.js:2:17: "./m/*.js"'))).toEqual([
      expect.stringContaining(advice),
    ]);
  });

  test.each([
    ['import all from "./m/*.js" with { lazy: true };', /1:17: .*must be a string, in quotes. Write load: "lazy"/],
    ['import all from "./m/*.js" with { dot: true };', /Write dot: "true"/],
    ['import("./m/*.js", { with: { shape } });', /the attribute shape: "" is not valid/],
  ])("%s is an error", async (source, message) => {
    expect(await failure({ ...files, "index.js": source })).toMatch(message);
  });

  test("type is no near miss", async () => {
    const { warnings } = await attempt({ "m/a.json": "1", "index.js": 'import "./m/*.json" with { type: "json" };' });
    expect(warnings).toEqual([]);
  });
});

test.each([
  [{ type: "object" }, 'Write shape: "object".'],
  [{ type: true }, "Write types: true."],
  [{ exclude: ["**/*.test.js"] }, 'Write ignore: ["**/*.test.js"].'],
  [{ exclude: /test/ }, "Write ignore: …."],
  [{ lazy: true }, 'Write load: "lazy".'],
  [{ as: "object" }, 'Write shape: "object".'],
])("the option %j names the one that was meant", async (options, advice) => {
  expect(await failure({ "index.js": 'import "./m/*.js";' }, { options })).toContain(advice);
});

describe("what a script asks in vain", () => {
  const file = createProject(modules("m/home.js", "m/nav-bar.js", "m/forms/text-input.js", "m/(a,b)/c.js")).path(
    "a.js",
  );
  const all = (attributes = "") => `import * as ns from "./m/**/*.js" with { ${attributes} };`;

  test.each([
    ['import("./m/*.js", { shape: "object" })', '"shape" stands outside "with"'],
    ['import("./m/*.js", { assert: { shape: "object" } })', '"shape" stands outside "with"'],
    ['import("./m/*.js", options)', "options that are computed"],
    ['import("./m/*.js", { with: attributes })', "options that are computed"],
    ['import("./m/*.js", { with: { ...attributes } })', "options that are computed"],
    ['import a from "./m/*.js" with { key: "pascal" }', 'key: "pascal" changes nothing'],
    ['import "./m/*.js" with { key: "pascal" }', 'key: "pascal" changes nothing'],
    ['import(`./m/${a}/*.js`, { with: { key: "file" } })', 'Add shape: "object"'],
    [
      `${all()} ns.Home(); ns.Home`,
      'ns.Home is undefined. The key is "home". Read that, or add with { key: "pascal" }.',
    ],
    [`${all()} const { navBar } = ns`, 'The key is "nav-bar". Read that, or add with { key: "camel" }.'],
    [`${all()} ns.formsTextInput`, 'The key is "forms/text-input". Read that.'],
    [`${all('load: "lazy"')} ns.Home()`, 'The key is "home". Read that, or add'],
    [`${all()} Object.keys(ns).map((key) => ns[key]); ({ ...ns }); "a" in ns; ns.Home`, 'The key is "home"'],
    [`${all()} <ns.TextInput />`, 'The key is "forms/text-input"'],
    [`${all('shape: "tree"')} ns.forms.text_input`, 'ns.forms.text_input is undefined. The key is "text-input"'],
  ])("%s gets a warning", async (source, advice) => {
    expect((await expand(source, { file })).warnings).toEqual([expect.stringContaining(advice)]);
  });

  test.each([
    `${all('key: "pascal"')} ns.Home`,
    `${all()} ns.other; ns.home.Home; ns.hasOwnProperty("a")`,
    `${all()} ns.Home = ns.home; ns.Home`,
    `${all()} ns[key] = ns.home; ns.Home`,
    `${all()} Object.assign(ns, more); ns.Home`,
    `${all()} ((ns) => ns.Home)()`,
    'import { Home } from "./m/*.js" with { key: "pascal" }',
    'import a from "./m/*.js" with { key: "pascal", shape: "merge" }',
    'export * from "./m/*.js" with { key: "pascal", import: "default" }',
    'import("./m/*.js", { with: { shape: "object" } })',
    'import("./m/*.js", { assert: { type: "json" } })',
    'import "./m/{home.js,z{1..110},z{1..110}/*.js,z{1..110}/a/b}"',
    'import "./m/*.js" with { ignore: "{a,z{1..110},z{1..110}/*.js,z{1..110}/a/b}" }',
    'import "./m/(a,b)/*.js"; import "./m/{home,other}.js"; import "./m/@(home|other).js"',
  ])("%s gets none", async (source) => {
    expect((await expand(source, { file })).warnings).toEqual([]);
  });
});

describe("a glob with no match says what is near", () => {
  const files = modules("pages/a.tsx", "pages/b.ts", "photos/a.JPG", "deep/x/a.js");

  test.each([
    ["./pages/*.jsx", "There are .ts, .tsx files."],
    ["./page/*.tsx", 'Did you mean "./pages/"?'],
    ["./Deep/x/*.js", 'Did you mean "./deep/x/"?'],
    ["./photos/*.jpg", "set nocase"],
    ["./deep/*.js", '"./deep/**/*.js" matches it'],
    ["@/pages/*.tsx", 'No alias, tsconfig path or package defines "@/".'],
    ["!./old/*.js", 'use "ignore"'],
    ["./*.js", "Its files are all skipped"],
    ["./pages/*.(ts|tsx)", 'Write "./pages/*.{ts,tsx}".'],
    ["./pages/*.[ts,tsx]", 'Write "./pages/*.{ts,tsx}".'],
    ["./pages/*.{jsx, tsx}", 'Write "./pages/*.{jsx,tsx}".'],
    ["./pages/*.{ts,tsx", 'Write "./pages/*.{ts,tsx}".'],
    ["./{pages,deep/*.ts", 'Write "./{pages,deep}/*.ts".'],
    ["./*/{b,c.ts", 'Write "./*/{b,c}.ts".'],
    ["./(pages|deep)/*.ts", 'Write "./{pages,deep}/*.ts".'],
    ["./pages/*.{ts, tsx}", 'this leaves files out. Write "./pages/*.{ts,tsx}".'],
  ])("%s", async (pattern, hint) => {
    expect((await attempt({ ...files, "index.js": `import "${pattern}";` })).warnings).toEqual([
      expect.stringContaining(hint),
    ]);
  });

  test("an alias that is defined is not blamed", async () => {
    const project = createProject({ ...files, "index.js": 'import "@/nothing/*.js";' });
    const { warnings } = await attempt(project, { resolve: { alias: { "@": project.dir } } });
    expect(warnings).toEqual([expect.not.stringContaining("No alias")]);
  });
});

describe("the error about two files with one key gives an ignore that works", () => {
  const keysAfterAdvice = async (project: Project, pattern: string) => {
    const index = `import all from "${pattern}" with { shape: "object", load: "none" }; export default all;`;
    const error = await failure(project.write({ "index.js": index }));
    const ignore = JSON.parse(/add (".*") to "ignore"/.exec(error)![1]);
    return Object.keys((await run(project, { options: { ignore } })).exports.default);
  };

  test("among a package's subpaths", async () => {
    const keys = await keysAfterAdvice(createProject().install("highlight.js"), "highlight.js/lib/languages/*");
    expect(keys.sort()).toEqual(require("highlight.js").listLanguages().sort());
  });

  test.each([[["a"]], [["a", "b"]], [["[id]", "x,y", "{p}", "@(q)"]]])("among the files %j", async (names) => {
    const project = createProject(modules("m/i.mjs", ...names.flatMap((it) => [`m/${it}.js`, `m/${it}.mjs`])));
    expect((await keysAfterAdvice(project, "./m/*")).sort()).toEqual([...names, "i"].sort());
  });
});
