import { attempt, build, failure, run, type Setup } from "../support/build";
import { modules, type Files } from "../support/project";

const file = (name: string) => `log.push("${name}"); export default "${name}"; export const title = "${name} title";`;
const files = {
  "m/Card.js": file("card"),
  "m/nav-bar.js": file("nav"),
  "m/sub/index.js": file("sub"),
  "m/x/deep_one.js": file("deep"),
};
const runWith = (source: string, more: Files = {}, setup?: Setup) =>
  run({ ...files, ...more, "index.js": source }, setup);
const valueOf = async (source: string, more?: Files, setup?: Setup) =>
  (await runWith(source, more, setup)).exports.default;
const shaped = (attributes: string, pattern = "./m/**/*.js", more?: Files) =>
  valueOf(`import all from "${pattern}" with { ${attributes} }; export default all;`, more);

describe("forms", () => {
  test("named imports are files, and only those run", async () => {
    const { exports, log } = await runWith(
      'import { sub, NavBar, navBar as n, "x/deep_one" as d } from "./m/**/*"; export default [NavBar, n, sub, d];',
    );
    expect([exports.default, log]).toEqual([
      ["nav", "nav", "sub", "deep"],
      ["nav", "sub", "deep"],
    ]);
  });

  test("an exact name wins over a converted one", async () => {
    expect(
      await valueOf('import { navBar } from "./m/*"; export default navBar;', { "m/navBar.js": file("exact") }),
    ).toBe("exact");
  });

  test.each([
    ["* as all", "", { Card: "card", "nav-bar": "nav" }],
    ["* as all", 'with { shape: "array", import: "title" }', ["card title", "nav title"]],
    ["{ default as all }", "", ["card", "nav"]],
    ["{ title as all }", 'with { named: "exports" }', ["card title", "nav title"]],
    [
      "{ title as all }",
      'with { named: "exports", shape: "object", key: "camel" }',
      { card: "card title", navBar: "nav title" },
    ],
    ["{ Card as all }", 'with { import: "title" }', "card title"],
    ["{ Card as all }", 'with { load: "none" }', "./m/Card.js"],
  ])("%s %s, as an import and as an export", async (binding, attributes, expected) => {
    expect(await valueOf(`import ${binding} from "./m/*.js" ${attributes}; export default all;`)).toEqual(expected);
    expect((await runWith(`export ${binding} from "./m/*.js" ${attributes};`)).exports.all).toEqual(expected);
  });

  test("_importMeta describes the files and bundles none", async () => {
    const { exports, log } = await runWith('import { _importMeta as meta } from "./m/*.js"; export default meta;');
    expect(log).toEqual([]);
    expect(exports.default[1]).toEqual({
      absolutePath: expect.stringMatching(/^\/.*\/m\/nav-bar.js$/),
      importedPath: "./m/nav-bar",
    });
  });

  test("export * gives every file's exports", async () => {
    const { exports } = await runWith('export * from "./e/*.js";', {
      "e/a.js": "export const a = 1;",
      "e/b.js": "export const b = 2;",
    });
    expect({ ...exports }).toEqual({ a: 1, b: 2 });
  });

  test("require() leaves the file CommonJS", async () => {
    const more = { "c/a.js": "module.exports = () => 1;", "c/b.js": "export default () => 2;" };
    const source =
      'var n = 0\nrequire("./c/*.js").forEach(() => n++)\nmodule.exports = { default: [n, require("./c/*.js")] }';
    const [count, all] = await valueOf(source, more);
    expect([count, all[0](), all[1].default()]).toEqual([2, 1, 2]);
    const [, { a, b }] = await valueOf('exports.default = [0, (() => require("./c/*.js"))()]', more, {
      options: { shape: "object", import: "default" },
    });
    expect([a(), b()]).toEqual([1, 2]);
  });

  test.each([
    "function f(require) { return require(G); } export default f(String);",
    "export default (({ a: [require = String] }) => require(G))({ a: [] });",
    "function f() { return require(G); function require(it) { return it; } } export default f();",
    "function f() { { var require = String; } return require(G); } export default f();",
    "let v; try { throw String; } catch (require) { v = require(G); } export default v;",
    "const require = String; export default require(G);",
  ])("a local require is not ours: %s", async (source) => {
    expect(await valueOf(source.replace("G", '"./m/*.js"'))).toBe("./m/*.js");
  });

  test("a local require elsewhere does not hide the real one", async () => {
    expect(await valueOf('{ const require = 1; } export default require("./m/*.js").length;')).toBe(2);
  });

  test("import() loads chunks when it is called", async () => {
    const source =
      'export default () => import(/* webpackChunkName: "all" */ "./m/*.js", { with: { shape: "object", import: "title" } });';
    const result = await build({ ...files, "index.js": source });
    const { exports, log } = result.run();
    expect([log, result.assets.sort()]).toEqual([[], ["all.js", "main.js"]]);
    expect(await exports.default()).toEqual({ Card: "card title", "nav-bar": "nav title" });
    expect((await valueOf('export default import("./m/*.js");')).map((it) => it.default)).toEqual(["card", "nav"]);
  });

  test("directories reads a folder that is no module, and leaves all else", async () => {
    const source =
      'import actions from "./m"; import sub from "./m/sub"; import path from "path"; export default [actions, sub, path.sep];';
    const options = { directories: true, import: "default" };
    expect(await valueOf(source, { "m/notes.md": "#", "path/a.js": "" }, { options })).toEqual([
      ["card", "nav"],
      "sub",
      "/",
    ]);
    expect(await failure({ "index.js": 'import "./gone";' }, { options })).toContain("Can't resolve './gone'");
  });

  test("other attributes are carried to every file", async () => {
    const data = { "d/a.txt": "1", "d/b.txt": "2" };
    expect(await shaped('type: "json", import: "default"', "./d/*", data)).toEqual([1, 2]);
    expect(await (await shaped('type: "json", import: "default", load: "lazy"', "./d/*", data))[1]()).toBe(2);
  });
});

describe("settings", () => {
  test.each([
    ["name", "Card nav-bar sub x/deep_one"],
    ["file", "Card.js nav-bar.js sub/index.js x/deep_one.js"],
    ["path", "./m/Card.js ./m/nav-bar.js ./m/sub/index.js ./m/x/deep_one.js"],
    ["dotted", "Card nav-bar sub x.deep_one"],
    ["camel", "card navBar sub deepOne"],
    ["pascal", "Card NavBar Sub DeepOne"],
    ["snake", "card nav_bar sub deep_one"],
  ])("key: %s, as an attribute and as an option", async (key, expected) => {
    expect(Object.keys(await shaped(`shape: "object", key: "${key}"`))).toEqual(expected.split(" "));
    expect(Object.keys(await valueOf('export * as default from "./m/**/*.js";', {}, { options: { key } }))).toEqual(
      expected.split(" "),
    );
  });

  test("a key function, whose slashes nest a tree", async () => {
    const options = { shape: "tree", key: ({ key }) => `all/${key.toUpperCase()}` };
    expect(await valueOf('export * as default from "./m/*.js";', {}, { options })).toEqual({
      all: { CARD: "card", "NAV-BAR": "nav" },
    });
  });

  test("a tree converts each part", async () => {
    const tree = await shaped('shape: "tree", key: "camel", import: "default"', "./t/**", {
      "t/my-lib/action.a.js": file("a"),
      "t/été 2.js": file("b"),
    });
    expect(tree).toEqual({ myLib: { actionA: "a" }, été2: "b" });
  });

  test("merge puts defaults under keys, and a later file wins", async () => {
    expect({ ...(await shaped('shape: "merge"', "./m/*.js")) }).toEqual({
      Card: "card",
      "nav-bar": "nav",
      title: "nav title",
    });
  });

  test("an attribute wins over an option", async () => {
    const source =
      'export { default } from "./m/*" with { shape: "array", sort: "codepoint", ignore: "sub" }; import "./none/*" with { empty: "ignore" };';
    const options = { shape: "object", sort: "natural", empty: "error" };
    expect(await valueOf(source, { "m/_z.js": file("z") }, { options })).toEqual(["card", "z", "nav"]);
  });

  describe.each([
    ["array", (all) => all[3]],
    ["object", (all) => all["x/deep_one"]],
    ["tree", (all) => all.x.deep_one],
  ])("%s", (shape, pick) => {
    test.each(["index.js", "index.mjs"])("composes with every load and import, in %s", async (entry) => {
      for (const take of ["*", "default", "title"]) {
        const line = (load: string) =>
          `import ${load} from "./m/**/*.js" with { shape: "${shape}", import: "${take}", load: "${load}" };`;
        const source = `${["getter", "lazy", "none"].map(line).join("")} export { getter, lazy, none };`;
        const { exports, log } = await run({ ...files, [entry]: source });
        const namespace = { default: "deep", title: "deep title" };
        const plain = (value) => (take === "*" ? { ...value } : value);
        expect(log).toEqual([]);
        expect(plain(pick(exports.getter))).toEqual(namespace[take] ?? namespace);
        expect(log).toEqual(["deep"]);
        expect(plain(await pick(exports.lazy)())).toEqual(namespace[take] ?? namespace);
        expect(pick(exports.none)).toBe("./m/x/deep_one.js");
      }
    });
  });

  test.each(["object", "tree", "merge"])("__proto__ and constructor are keys like any other in %s", async (shape) => {
    const all = await valueOf(
      `export * as default from "./k/*" with { shape: "${shape}" };`,
      modules("k/__proto__.js", "k/constructor.js"),
    );
    expect(Object.entries(all)).toEqual([
      ["__proto__", "k/__proto__.js"],
      ["constructor", "k/constructor.js"],
    ]);
    expect(Object.getPrototypeOf(all)).toBe(Object.prototype);
  });

  test("adding a file changes no other file's key", async () => {
    const before = await shaped('shape: "object", import: "default"');
    expect(await shaped('shape: "object", import: "default"', undefined, { "m/a/Card.js": file("new") })).toEqual({
      ...before,
      "a/Card": "new",
    });
  });

  test("generated code is ES5", async () => {
    const loads = ["eager", "lazy", "getter", "none"].map(
      (load) => `import ${load} from "./e/*.js" with { shape: "tree", import: "default", load: "${load}" };`,
    );
    const source = `${loads.join("")} import all, { _importMeta } from "./e/*.js" with { shape: "merge" }; import("./e/*.js"); require("./e/*.js");`;
    const result = await build(
      { "e/__proto__.js": "module.exports = 1;", "index.js": source },
      { target: ["node", "es5"] },
    );
    expect(() => require("acorn").parse(result.read("main.js"), { ecmaVersion: 5 })).not.toThrow();
  });
});

describe("production bundles", () => {
  const marked = Object.fromEntries(
    ["a", "b"].map((it) => [`p/${it}.js`, `export default "DEFAULT_${it}"; export const title = "TITLE_${it}";`]),
  );
  const traces = async (source: string) => {
    const result = await build({ ...marked, "index.js": source }, { mode: "production" });
    return result.assets.map((name) => [...new Set(result.read(name).match(/(DEFAULT|TITLE)_\w/g))].join()).sort();
  };

  test.each([
    ['export { a } from "./p/*";', ["DEFAULT_a"]],
    ['export { title } from "./p/*" with { named: "exports" };', ["TITLE_a,TITLE_b"]],
    ['export * as all from "./p/*";', ["DEFAULT_a,DEFAULT_b"]],
    ['export * as all from "./p/*" with { load: "none" };', [""]],
    ['export default import("./p/*", { with: { import: "title" } });', ["", "TITLE_a", "TITLE_b"]],
    ['export * as all from "./p/*" with { load: "lazy", import: "title" };', ["", "TITLE_a", "TITLE_b"]],
  ])("%s leaves %j", async (source, expected) => {
    expect(await traces(source)).toEqual(expected);
  });
});

describe("bad input names file, line and the way out", () => {
  test.each([
    ['{ NavBat } from "./m/*"', /no matched file is named "NavBat". The nearest names are: NavBar, .*named: "exports"/],
    ['{ NavBar } from "./m/**/*"', /"NavBar" could be .*nav-bar.js or .*nav_bar.js. Rename/],
    [
      '* as a from "./m/**/*" with { key: "camel" }',
      /m\/nav-bar.js and .*x\/nav_bar.js both need the key "navBar". Rename/,
    ],
    [
      '* as a from "./m/**/*" with { shape: "tree" }',
      /sub\/index.js and .*sub\/more.js both need the key "sub".*key: "file"/,
    ],
    [
      'a from "./m/*" with { shape: "list" }',
      /shape: "list" is not valid. Use one of "array", "object", "tree", "merge"/,
    ],
    ['a from "./m/*" with { import: "" }', /import: "" is not valid/],
    [
      'a from "./m/*" with { shape: "merge", load: "lazy" }',
      /shape: "merge" cannot go together with load: "lazy". .*use/,
    ],
    [
      'a from "./m/*" with { shape: "merge", import: "title" }',
      /shape: "merge" cannot go together with import: "title"/,
    ],
    ['a from "./m/*" with { shape: "tree", key: "path" }', /shape: "tree" cannot go together with key: "path"/],
    ['{ Card } from "./m/*" with { load: "getter" }', /load: "getter" cannot go together with \{ Card \}/],
    ['{ Card } from "./m/*" with { shape: "tree" }', /shape: "tree" cannot go together with named imports/],
    ['{ default as a } from "./m/*" with { import: "title" }', /import: "title" cannot go together with \{ default \}/],
    ['"./m/*" with { load: "lazy" }', /load: "lazy" cannot go together with an import for side effects/],
  ])("import %s", async (rest, message) => {
    const error = await failure({
      ...files,
      ...modules("m/x/nav_bar.js", "m/sub/more.js"),
      "index.js": `\nimport ${rest};`,
    });
    expect(error).toMatch(/index.js:2:\d+: "\.\/m\//);
    expect(error).toMatch(message);
  });

  test("an export that a file lacks is reported by webpack", async () => {
    const { errors, warnings } = await attempt({
      ...files,
      "index.js": 'export { nope } from "./m/C*" with { named: "exports" };',
    });
    expect([...errors, ...warnings]).toEqual([expect.stringMatching(/'nope'.*not found in '.\/m\/Card.js'/)]);
  });
});
