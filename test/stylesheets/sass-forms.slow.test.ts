import fs from "node:fs";
import { attempt, build, failure, ours, quietSass, toCss, type Setup } from "../support/build";
import { createProject, sheets, sheetsIn, type Files } from "../support/project";

const order = async (...args: Parameters<typeof build>) => sheetsIn((await build(...args)).css);

describe("meta.load-css", () => {
  const files = {
    "c/_a.scss": '$n: 0 !default; .x { from: "a #{$n}" }',
    "c/_b.scss": '$m: 0 !default; .x { from: "b #{$m}" }',
  };

  test.each([
    [
      '@use "sass:meta"; @layer parts { @include meta.load-css("c/*"); }',
      '@use "sass:meta"; @layer parts { @include meta.load-css("c/a"); @include meta.load-css("c/b"); }',
    ],
    [
      '@use "sass:meta" as m; .in { @include m.load_css( $url : "c/*" ) }',
      '@use "sass:meta"; .in { @include meta.load-css("c/a"); @include meta.load-css("c/b"); }',
    ],
    [
      '@use "sass:meta" as *; @include load-css("c/*",\n $with: ("n": 1, m: (2, 3),));',
      '@use "c/a" with ($n: 1); @use "c/b" with ($m: (2, 3));',
    ],
    ['@use "sass:meta"; @include meta.load-css("c/*", (n: 1));', '@use "c/a" with ($n: 1); @use "c/b";'],
    ['@use "sass:meta"; $all: (n: 1); @include meta.load-css("c/_a*", $with: $all);', '@use "c/a" with ($n: 1);'],
  ])("%s", async (globbed, byHand) => {
    const compiled = async (more: Files) => (await build({ ...files, ...more })).css.replace(/\s+/g, " ");
    const expected = await compiled({ "main.scss": byHand });
    expect(await compiled({ "main.scss": globbed })).toBe(expected);
    expect(await compiled({ "main.scss": '@use "p";', "_p.scss": globbed })).toBe(expected);
  });

  test.each(["@include meta", "+meta"])("in indented Sass, by %s", async (include) => {
    expect(
      await order({ ...files, "main.sass": `@use "sass:meta"\n.in\n  ${include}.load-css("c/*")\n  a: b\n` }),
    ).toEqual(["a 0", "b 0"]);
  });

  test("a variable that no file declares is an error", async () => {
    const main = '@use "sass:meta";\n@include meta.load-css("c/*", $with: (z: 1));';
    expect(await failure({ ...files, "main.scss": main })).toContain(
      'main.scss:2:24: "c/*": no matched file declares z',
    );
  });

  test("a mixin of that name from elsewhere, or a computed URL, is left alone", async () => {
    const main =
      '@use "meta"; @use "sass:meta" as m; @include meta.load-css("c/*"); @if false { @include m.load-css("c/*" + "x"); }';
    expect(
      await order({ ...files, "_meta.scss": "@mixin load-css($url) { .x { from: $url } }", "main.scss": main }),
    ).toEqual(["c/*"]);
  });
});

describe("pkg:", () => {
  const kit = (manifest: object) => ({
    ...sheets("node_modules/kit/c/_a.scss", "node_modules/kit/c/_b.scss"),
    "node_modules/kit/package.json": JSON.stringify({ name: "kit", ...manifest }),
    "main.scss": '@use "pkg:kit/c/*";',
  });

  test.each([[{}], [{ exports: { "./c/*": { sass: "./c/*" } } }]])("with %j", async (manifest) => {
    const expected = ["node_modules/kit/c/_a.scss", "node_modules/kit/c/_b.scss"];
    expect(await order(kit(manifest))).toEqual(expected);
    const project = createProject(kit(manifest));
    const importers = [new (require("sass-embedded").NodePackageImporter)(project.dir)];
    expect(await order(project, { sass: { webpackImporter: false, sassOptions: { importers } } })).toEqual(expected);
  });

  test("a namespaced glob in a file that NodePackageImporter loads gets our error", async () => {
    const project = createProject({
      ...kit({}),
      "node_modules/kit/_index.scss": '\n@use "c/*";',
      "main.scss": '@use "pkg:kit";',
    });
    const importers = [new (require("sass-embedded").NodePackageImporter)(project.dir)];
    expect(await failure(project, { sass: { sassOptions: { importers } } })).toMatch(
      /_index.scss:2:6: "c\/\*": .*Write "as \*"/,
    );
  });
});

describe.each(["sass", "sass-embedded"])("the legacy API of %s", (implementation) => {
  const legacy = (more = {}): Setup => ({ sass: { api: "legacy", implementation, ...more } });

  test("gives namespaces in a partial, however that is reached", async () => {
    const project = createProject({
      "main.scss": '@use "rel"; @use "A"; @use "loaded"; @use "~pkg" as pkg; @use "indented";',
    });
    const places = ["rel", "aliased", "lib/loaded", "node_modules/pkg"];
    for (const place of places) {
      project.write({
        [`${place}/_index.scss`]: '@use "inner.scss"; .x { from: inner.$name }',
        [`${place}/_inner.scss`]: '@use "parts/*"; $name: a.$name;',
        [`${place}/parts/_a.scss`]: `$name: "${place}";`,
      });
    }
    project.write({ "_indented.sass": '@use "rel/parts/*"\n.x\n  from: a.$name\n' });
    const sassOptions = { ...quietSass, includePaths: [project.path("lib")] };
    expect(
      await order(project, { ...legacy({ sassOptions }), resolve: { alias: { A: project.path("aliased") } } }),
    ).toEqual([...places, "rel"]);
  });

  test("expands additionalData", async () => {
    expect(await order(sheets("c/a.scss", "main.scss"), legacy({ additionalData: '@use "c/*";' }))).toEqual([
      "c/a.scss",
      "main.scss",
    ]);
  });

  test("finds a base in the working folder", () => {
    const script = `require("webpack")({ mode: "none", entry: "./src/index.js", module: { rules: [{ type: "asset/source", test: /scss/,
      use: [{ loader: "sass-loader", options: { api: "legacy", implementation: "${implementation}" } }, "glob-import-loader"] }] } }, (error, stats) => console.log(error ?? stats.toString("errors-only")));`;
    const project = createProject({
      ...sheets("shared/a.scss"),
      "src/main.scss": '@use "shared/*";',
      "src/index.js": 'export { default } from "./main.scss";',
      "run.js": script,
    });
    expect(project.install("webpack", "sass-loader", "glob-import-loader").node("run.js").stdout.trim()).toBe("");
    expect(project.read("dist/main.js")).toContain("shared/a.scss");
  });

  test("shows the user's own names and text in warnings, errors and maps", async () => {
    const files = {
      "c/a.scss": '@warn "careful"; a { b: c }',
      "_p.scss": '@import "c/*"; p { b: c }',
      "main.scss": '@import "p"; m { b: c }',
    };
    const setup = { ...legacy({ sassOptions: { silenceDeprecations: ["legacy-js-api"] } }), devtool: "source-map" };
    const result = await attempt(files, setup);
    const error = await failure({ ...files, "main.scss": '@import "p"; m { b: $none }' }, setup);
    expect(result.warnings.find((it) => it.includes("careful"))).toMatch(/a\.scss 1:[^]*_p\.scss 1:[^]*main\.scss 1:9/);
    expect([...result.warnings, error, result.read("main.css.map")].join()).not.toMatch(
      /\u2060|glob-import-loader=|legacy-importer/,
    );
  });
});

test.each(["modern", "legacy"])("a partial's glob skips the entry, under the %s API", async (api) => {
  const files = { ...sheets("a.scss"), "_p.scss": '@use "*" as *;', "main.scss": '@use "p";' };
  expect(await order(files, { sass: { api } })).toEqual(["a.scss"]);
});

test.each([
  ["legacy", toCss],
  ["modern", [toCss[0], { loader: "css-loader", options: { importLoaders: 1 } }]],
])("a .css entry that sass-loader compiles keeps its .scss matches, under the %s API", async (api, first) => {
  const use = [...first, { loader: "sass-loader", options: { api, sassOptions: quietSass } }, ours()];
  const project = createProject({
    ...sheets("p/a.scss", "p/b.css"),
    "main.css": '@import "./p/a.scss"; @import "./p/b.css";',
  });
  const byHand = await order(project, { rules: [{ test: /\.s?css$/, use }] });
  fs.writeFileSync(project.path("main.css"), '@import "./p/*";');
  expect([await order(project, { rules: [{ test: /\.s?css$/, use }] }), byHand.length]).toEqual([byHand, 2]);
});

test.each([
  ["p/*", ["p/a.scss", "p/b.css"]],
  ["p/*.css", ["p/a.css", "p/b.css"]],
])("a compiled twin is skipped unless the pattern asks for CSS: %s", async (pattern, expected) => {
  expect(await order({ ...sheets("p/a.scss", "p/a.css", "p/b.css"), "main.scss": `@import "${pattern}";` })).toEqual(
    expected,
  );
});
