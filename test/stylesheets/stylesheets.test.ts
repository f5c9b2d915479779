import { attempt, build, failure, ours, toCss, type Setup } from "../support/build";
import { createProject, sheets, sheetsIn, type Files } from "../support/project";

const { expand } = require("glob-import-loader");
const compiled = async (files: Files, setup?: Setup) => (await build(files, setup)).css;
const order = async (files: Files, setup?: Setup) => sheetsIn(await compiled(files, setup));
const values = async (files: Files) => /\.v \{\s+v: (.*);/.exec(await compiled(files))?.[1];

describe("@import", () => {
  test("in a comma list over several lines, which keep their numbers", async () => {
    const main = '@import "reset",\n  "none/*", // gone\n  "layout/*",\n  "pages/*";\n';
    const files = { ...sheets("_reset.scss", "layout/a.scss", "layout/b.scss", "pages/c.scss"), "main.scss": main };
    const options = { empty: "ignore" };
    expect(await order(files, { options })).toEqual(["_reset.scss", "layout/a.scss", "layout/b.scss", "pages/c.scss"]);
    expect(await failure({ ...files, "main.scss": `${main}a { b: $missing }` }, { options })).toContain(
      "main.scss 5:8",
    );
  });

  test("takes only stylesheets, and an index file once", async () => {
    const files = {
      ...sheets("blocks/a/_a.scss", "blocks/b/_index.scss", "blocks/c.sass", "blocks/d.css"),
      "blocks/a/a.js": "alert(1)",
      "blocks/a/package.json": '{ "main": "a.js" }',
      "blocks/README.md": "# Blocks",
      "main.scss": '@import "blocks/**/*";',
    };
    expect(await order(files)).toEqual(["blocks/a/_a.scss", "blocks/b/_index.scss", "blocks/c.sass", "blocks/d.css"]);
  });

  test("with the extension left off finds partials", async () => {
    const files = {
      ...sheets("c/x/_card.scss", "c/y/card.sass", "c/z/card.old.scss"),
      "main.scss": '@import "c/*/card";',
    };
    expect(await order(files)).toEqual(["c/x/_card.scss", "c/y/card.sass"]);
  });

  test("nested in a rule, and without a last semicolon", async () => {
    expect(await compiled({ ...sheets("c/a.scss", "c/b.scss"), "main.scss": '.theme { @import "c/*" }' })).toMatch(
      /\.theme \.x[^]*\.theme \.x/,
    );
  });

  test("after an unquoted URL on the same line", async () => {
    const main = '.a { background: url(//cdn.example/a.png) } @import "c/*";';
    expect(await order({ ...sheets("c/a.scss"), "main.scss": main })).toEqual(["c/a.scss"]);
  });

  test("takes an import-only file in place of its twin, and @use takes none", async () => {
    const files = sheets("c/_a.scss", "c/_a.import.scss", "c/_b.import.scss");
    expect(await order({ ...files, "main.scss": '@import "c/*";' })).toEqual(["c/_a.import.scss", "c/_b.import.scss"]);
    expect(await order({ ...files, "main.scss": '@use "c/*";' })).toEqual(["c/_a.scss"]);
  });

  test("through an alias and through loadPaths", async () => {
    const project = createProject({
      ...sheets("x/a.scss", "lib/y/b.scss"),
      "main.scss": '@import "~X/*", "X/*", "y/*";',
    });
    const sassOptions = { loadPaths: [project.path("lib")], silenceDeprecations: ["import"] };
    const { css } = await build(project, { resolve: { alias: { X: project.path("x") } }, sass: { sassOptions } });
    expect(sheetsIn(css)).toEqual(["x/a.scss", "x/a.scss", "lib/y/b.scss"]);
  });
});

describe("@use", () => {
  const cards = { "c/_a.scss": "$gap: 1;", "c/b.scss": "$gap: 2;" };

  test.each([
    ['@use "c/*";', "a.$gap b.$gap", cards],
    ['@use "c/*" as C;', "C0.$gap C1.$gap", cards],
    ['@use "c/*" as *;', "$one $two", { "c/a.scss": "$one: 1;", "c/b.scss": "$two: 2;" }],
    ['@use "c/*";', "x.$gap y.$gap", { "c/x/_index.scss": "$gap: 1;", "c/y/index.scss": "$gap: 2;" }],
    ['@use "c/**/*.scss";', "a.$gap old-a.$gap", { "c/_a.scss": "$gap: 1;", "c/old/_a.scss": "$gap: 2;" }],
    ['@use "c/*"; @use "sass:math";', "math_.$gap math.abs(-2)", { "c/_math.scss": "$gap: 1;" }],
  ])("%s gives %s", async (rule, use, files) => {
    expect(await values({ ...files, "main.scss": `${rule} .v { v: ${use} }` })).toBe("1 2");
  });

  test("makes up namespaces that would be invalid or clash", async () => {
    const files = { "c/01-base.scss": "$n: 1;", "c/x/_index.scss": "$n: 2;", "c/y/_index.scss": "$n: 3;" };
    expect(await values({ ...files, "main.scss": '@use "c/**/*.scss"; .v { v: _01-base.$n x.$n y.$n }' })).toBe(
      "1 2 3",
    );
  });
});

describe("@forward", () => {
  const files = { "c/a.scss": "$a: 1;", "c/b.scss": "$b: 2;" };

  test.each([
    ["", "a b"],
    ["as c-*", "c-a c-b"],
    ["as C", "C0-a C1-b"],
    ["show $a", "a"],
    ["as c-*\n  hide $c-a, other", "c-b"],
  ])("%s", async (clause, expected) => {
    const main = '@use "sass:map"; @use "sass:meta"; @use "all"; .v { v: map.keys(meta.module-variables("all")) }';
    const found = await values({ ...files, "_all.scss": `@forward "c/*" ${clause};`, "main.scss": main });
    expect(found!.replace(/[",]/g, "")).toBe(expected);
  });
});

describe("with", () => {
  const files = {
    "c/a.scss": '$gap: 0 !default;\n$font_list: "a;b" !default;\n.x { from: "a #{$gap} #{$font-list}" }',
    "c/b.sass": '$gap: 0 !default\n.x\n  $local: 0 !default\n  from: "b #{$gap}"',
    "c/c.scss": '// $gap: 0 !default;\n$fixed: 0; @mixin m { $local: 0 !default }\n.x { from: "c" }',
    "c/d/_index.scss": '@forward "vars/*" as d-*;',
    "c/d/vars/_size.scss": '$size: 0 !default; .x { from: "d #{$size}" }',
  };

  test("each variable goes to the files that declare it !default", async () => {
    const main = '@use "c/*" with (\n  $gap: 1, // one\n  $font-list: (x, y),\n  $d-size: 3,\n);';
    expect(await order({ ...files, "main.scss": main })).toEqual(["a 1 x, y", "b 1", "c", "d 3"]);
  });

  test("also on @forward", async () => {
    const all = '@forward "c/a*" with ($gap: 5 !default);';
    expect(await order({ ...files, "_all.scss": all, "main.scss": '@use "all";' })).toEqual(["a 5 a;b"]);
  });

  test.each(["$local", "$fixed"])("%s, which no file lets it set, is an error", async (name) => {
    expect(await failure({ ...files, "main.scss": `\n@use "c/*" with (${name}: 1);` })).toContain(
      `main.scss:2:6: "c/*": no matched file declares ${name} with !default`,
    );
  });
});

describe("indented Sass", () => {
  const files = sheets("a/1.sass", "a/2.scss", "b/3.sass");

  test.each([
    "@import a/*, b/*\n",
    "@import a/{1,2}, b/**/*.sass // all\n",
    '@use "a/*"\n@forward "b/*"',
    ".t\n  @import a/*\n  @import 'b/*'\n  color: red\n",
    "// @import none/*\n  @import none/*, it's\n/* open\n  @import none/*\n@import a/*\n@import b/*\n",
  ])("%j", async (main) => {
    expect(await order({ ...files, "main.sass": main })).toEqual(Object.keys(files));
  });

  test("@import keeps the lines", async () => {
    expect(await failure({ ...files, "main.sass": "@import a/*, b/*\na\n  b: $missing" })).toContain("main.sass 3:6");
  });
});

describe("Less", () => {
  test("imports Less files, with options", async () => {
    const files = {
      ...sheets("a/1.less", "a/2.less", "a/3.scss"),
      "ref/m.less": '.m { from: "mixin" }',
      "main.less":
        '// @import "none/*";\n@import (reference, less) "ref/*";\n@import (optional) "none/*";\n@import "a/*";\n.u { .m(); }',
    };
    expect(await order(files)).toEqual(["a/1.less", "a/2.less", "mixin"]);
  });

  test("a name that Less cannot spell is an error", async () => {
    expect(await failure({ ...sheets("a/b#1.less"), "main.less": '@import "a/*";' })).toMatch(
      /no request can name .*b#1.less/,
    );
  });
});

describe("CSS", () => {
  const files = {
    ...sheets("a/1.css", "a/2.css"),
    "main.css": '@import "a/*" layer(base) supports(display: grid) screen, print;',
  };

  test("an imported file is expanded if importLoaders counts this loader", async () => {
    const use = [toCss[0], { loader: "css-loader", options: { importLoaders: 1 } }, ours()];
    const nested = { ...files, "inner.css": '@import "a/*";', "main.css": '@import "inner.css";' };
    expect(await order(nested, { rules: [{ test: /\.css$/, use }] })).toEqual(["a/1.css", "a/2.css"]);
  });

  test.each([
    ["css-loader", [...toCss, ours()]],
    ["postcss-loader", [...toCss, "postcss-loader", ours()]],
  ])("before %s, each file gets the conditions", async (_, use) => {
    const css = await compiled(files, { rules: [{ test: /\.css$/, use }] });
    expect(sheetsIn(css)).toEqual(["a/1.css", "a/2.css"]);
    expect(css.match(/@supports \(display: grid\) \{\s*@media screen, print \{\s*@layer base \{/g)).toHaveLength(2);
  });
});

test.each([
  ["scss", "@import", ["a b", "b#1", "c%20", "d#{e}", "é", "it's", "q?!"]],
  ["scss", "@use", ["a b", "b#1", "c%20", "d#{e}", "é", "it's", "q?!"]],
  ["sass", "@import", ["a b", "b#1", "c%20", "it's", "x,y"]],
  ["less", "@import", ["a b", "c%20", "it's", "q!"]],
  ["css", "@import", ["a b", "b#1", "c%20", "it's"]],
])("odd names in %s, by %s", async (extension, keyword, names) => {
  const rule = (index: number) => (extension === "sass" ? `.x\n  from: "${index}"` : `.x { from: "${index}" }`);
  const files = Object.fromEntries(names.map((name, index) => [`c/${name}.${extension}`, rule(index)]));
  expect(await order({ ...files, [`main.${extension}`]: `${keyword} 'c/*';` })).toEqual(
    names.map((_, index) => `${index}`),
  );
});

test.each([
  '@import "https://fonts.example/css?family=A+B|C:*";',
  'a { b: url("c/*"); c: url(c/*.css) } @import url(//cdn.example/*); @import "//cdn.example/*";',
  '// @import "c/*";\n/* @import "c/*"; */',
  `a { content: '@import "c/*";'; b: "#{f("\\"")} @import 'c/*';" }`,
  '@import "c/*"; a { content: "unclosed }',
  '@import "c/*"; /* unclosed',
  '@import "#{$theme}/*.css"; @import-all "c/*";',
])("never touched: %s", async (source) => {
  const project = createProject(sheets("c/a.scss", "c/b.css"));
  expect(await expand(source, { file: project.path("main.scss") })).toMatchObject({ code: source, warnings: [] });
});

test("an unclosed string is Sass's to report", async () => {
  const { errors } = await attempt({ ...sheets("c/a.scss"), "main.scss": '@import "c/*";\na { content: "unclosed }' });
  expect(errors[0]).toMatch(/Expected "\.[^]*main.scss 2:/);
});

describe.each([
  ["scss", '@use "a/*" with (\n  $n: 2\n);\n// note\n@import "b/*",\n  "b/*";\n'],
  ["sass", '@use "a/*" with ($n: 2)\n// note\n.t\n  @import b/*\n'],
])("a .%s file and its partials", (extension, main) => {
  const files = {
    "a/1.scss": "// note\n$n: 1 !default;\n.a { n: $n }\n",
    "b/2.scss": '@import "../c/*";\n',
    ...sheets("c/3.scss"),
    [`main.${extension}`]: main,
  };

  test.each([
    ["a BOM", (text: string) => `\uFEFF${text}`],
    ["CRLF", (text: string) => text.replaceAll("\n", "\r\n")],
    ["CR", (text: string) => text.replaceAll("\n", "\r")],
    ["tabs", (text: string) => text.replace(/ +/g, "\t")],
    ["no final newline", (text: string) => text.trimEnd()],
    ["single quotes", (text: string) => text.replaceAll('"', "'")],
  ])("saved with %s build as clean ones", async (_, save) => {
    const saved = Object.fromEntries(Object.entries(files).map(([name, text]) => [name, save(text)]));
    const clean = await compiled(files);
    expect(clean).toMatch(/n: 2[^]*c\/3.scss/);
    expect(await compiled(saved)).toBe(clean);
  });
});

test.each(["css", "scss", "less"])("@import url() in %s is its imports by hand", async (extension) => {
  const files = sheets("c/a.css", "c/b.css", "d/c.css");
  const cssOf = async (text: string) => (await build({ ...files, [`main.${extension}`]: text })).css;
  const byHand = await cssOf('@import url("./c/a.css") print; @import url("./c/b.css") print; @import url(./d/c.css);');
  expect(sheetsIn(byHand)).toHaveLength(3);
  expect(await cssOf('@import url("./c/*.css") print; @import url( ./d/*.css );')).toBe(byHand);
});

test("a glob in a file that css-loader gives to no loader gets a warning with the way out", async () => {
  const files = { ...sheets("c/a.css"), "main.css": '@import "./inner.css";', "inner.css": '\n@import-glob "c/*";' };
  const withImportLoaders = (importLoaders?: number) => ({
    rules: [{ test: /\.css$/, use: [toCss[0], { loader: "css-loader", options: { importLoaders } }, ours()] }],
  });
  expect((await attempt(files, withImportLoaders())).warnings).toEqual([
    expect.stringMatching(/inner.css:2:14: "c\/\*": .* importLoaders: 1/),
  ]);
  expect(sheetsIn((await build(files, withImportLoaders(1))).css)).toEqual(["c/a.css"]);
});
