import path from "node:path";
import { build, failure, run, toCss } from "../support/build";
import { createProject, modules, sheets } from "../support/project";

const files = { ...modules("m/a.js", "m/b.js"), "index.js": 'import all from "./m/*.js"\nexport default all' };
const valueWith = async (banner) => (await run(files, { options: { banner } })).exports.default;

test("its arguments have the values that 1.2.0 gives", async () => {
  const project = createProject({
    ...modules("m/a.js", "m/b.js"),
    ...sheets("s/_a.scss"),
    "same.js": "module.exports = (text) => text;",
    "index.js": `import all from './same.js!./m/*.js';\nimport "./m/*.js";\nimport "./x.scss";`,
    "x.scss": '@use "./s/*.scss" as C;\n@use "./s/*.scss" as *;\n@import "./s/*.scss";',
  });
  const callsOf = async (loader: string) => {
    const calls = [];
    const banner = (paths, varname) =>
      void calls.push(JSON.stringify([varname, paths.map((it) => [it.path, it.module, it.importString])]));
    const use = { loader, options: { banner } };
    const sass = {
      loader: "sass-loader",
      options: { warnRuleAsWarning: false, sassOptions: { logger: { warn() {} } } },
    };
    await build(project, {
      rules: [
        { test: /index\.js$/, use },
        { test: /\.scss$/, use: [...toCss, sass, use] },
      ],
    });
    return calls.sort();
  };
  const old = await callsOf("glob-import-loader-1");
  expect(old).toHaveLength(5);
  expect(await callsOf("glob-import-loader")).toEqual(old);
});

test("each path is also an entry", async () => {
  const banner = (paths) =>
    `var all = ${JSON.stringify(paths.map(({ file, request, key }) => [path.basename(file), request, key]))};`;
  expect(await valueWith(banner)).toEqual([
    ["a.js", "./m/a.js", "a"],
    ["b.js", "./m/b.js", "b"],
  ]);
});

test.each([
  ["without a final semicolon", "var all = 12", 12],
  ["ending in a comment", "var all = 12 // twelve", 12],
  ["relying on line breaks", "var a = 1\nvar b = a\n++a\nconst all = [a, b]", [2, 1]],
  ["with a template over two lines", "var all = `a\nb\\\nc`", "a\nbc"],
  ["with what looks like a comment or a replacement", 'var all = "//$&" + /\\/\\//.source', "//$&\\/\\/"],
])("returned code is whole %s", async (_, code, expected) => {
  expect(await valueWith(() => code)).toEqual(expected);
});

test("it may be async, and undefined keeps the declaration", async () => {
  expect(await valueWith(async (paths, name) => `var ${name} = ${paths[1].module}.default;`)).toBe("m/b.js");
  expect(await valueWith(() => undefined)).toHaveLength(2);
});

test("it replaces the default import's declaration and no other", async () => {
  const source = 'import all, * as parts from "./m/*.js"; export default [all, parts];';
  const { exports } = await run({ ...files, "index.js": source }, { options: { banner: () => "let all = 1;" } });
  expect(exports.default).toEqual([1, { a: "m/a.js", b: "m/b.js" }]);
});

test("it runs only for an import statement that matched", async () => {
  const calls = [];
  const banner = (...args) => void calls.push(args);
  const source = 'import none from "./none/*.js"; export * from "./m/*.js"; require("./m/*.js"); import "./m/a*.js";';
  await build({ ...files, "index.js": source }, { options: { banner, empty: "ignore" } });
  expect(calls).toEqual([[[expect.objectContaining({ key: "a", module: undefined })], undefined]]);
});

test.each([
  [() => JSON.parse("{"), "threw"],
  [() => Promise.reject(new Error("no luck")), "threw: no luck"],
  [() => 12, "returned a value of type number"],
  [() => null, "returned null"],
])("a faulty one fails the build with file and line: %s", async (banner, message) => {
  expect(await failure(files, { options: { banner } })).toContain(
    `index.js:1:17: "./m/*.js": the "banner" function ${message}`,
  );
});

test("in a stylesheet it runs once a rule, and its code follows", async () => {
  const banner = (paths) => `// made\n.count {\n  n: ${paths.length};\n}`;
  const { css } = await build(
    { ...sheets("a/1.scss", "b/2.scss"), "main.scss": '@import "a/*", "b/*"; .end { n: 0 }' },
    { options: { banner } },
  );
  expect(css).toMatch(/b\/2.scss[^]*\.count \{\s+n: 2;\s+\}\s+\.end/);
});
