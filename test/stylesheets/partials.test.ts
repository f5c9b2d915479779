import { pathToFileURL } from "node:url";
import { attempt, build, failure, ours, quietSass, toCss, type Setup } from "../support/build";
import { createProject, sheets, sheetsIn, type Files } from "../support/project";

const modern = ["sass", "sass-embedded"].flatMap((implementation) =>
  ["modern", "modern-compiler"].map((api) => [implementation, api]),
);

describe.each(modern)("%s, %s", (implementation, api) => {
  const setup = (sass: Setup["sass"] = {}, more: Setup = {}): Setup => ({
    sass: { implementation, api, ...sass },
    ...more,
  });
  const order = async (files: Files, more?: Setup) => sheetsIn((await build(files, setup({}, more))).css);

  test("@use in a partial gives each file its namespace", async () => {
    const files = {
      "cards/_a.scss": "$gap: 1;",
      "cards/_b.scss": "$gap: 2;",
      "_parts.scss": '@use "cards/*"; .x { from: "#{a.$gap}#{b.$gap}" }',
      "main.scss": '@use "parts";',
    };
    expect(await order(files)).toEqual(["12"]);
  });

  test("an index forwards its siblings and not itself", async () => {
    const files = { "tokens/_a.scss": "$a: 1;", "tokens/_b.sass": "$b: 2", "tokens/_index.scss": '@forward "*";' };
    expect(await order({ ...files, "main.scss": '@use "tokens" as *; .x { from: "#{$a}#{$b}" }' })).toEqual(["12"]);
  });

  test("partials are reached in every way, at any depth", async () => {
    const places = ["rel", "aliased", "lib/loaded", "node_modules/pkg", "globbed/one", "found", "own"];
    const project = createProject({
      "main.scss": '@use "rel"; @use "A"; @use "loaded"; @use "pkg"; @use "globbed/*"; @use "f" as f; @use "o" as o;',
    });
    for (const place of places) {
      project.write({
        [`${place}/_index.scss`]: '@use "inner";',
        [`${place}/_inner.scss`]: '@use "c/*";',
        ...sheets(`${place}/c/a#1.scss`),
      });
    }
    const own = {
      canonicalize: (url) =>
        url === "o" ? pathToFileURL(project.path("own/_inner.scss")) : url.includes("/own/") ? new URL(url) : null,
      load: (url) => ({ contents: require("node:fs").readFileSync(url, "utf8"), syntax: "scss" }),
    };
    const finder = { findFileUrl: async (url) => (url === "f" ? pathToFileURL(project.path("found")) : null) };
    const sassOptions = () => ({ loadPaths: [project.path("lib")], importers: [finder, own] });
    const { css } = await build(
      project,
      setup({ sassOptions }, { resolve: { alias: { A: project.path("aliased") } } }),
    );
    expect(sheetsIn(css)).toEqual(places.map((place) => `${place}/c/a#1.scss`));
  });

  test("the loader's options and banner apply", async () => {
    const files = {
      ...sheets("c/2.scss", "c/10.scss", "c/x.scss"),
      "_p.scss": '@use "c/*";',
      "main.scss": '@use "p";',
    };
    const options = { sort: "natural", ignore: "x*", banner: async (paths) => `.x { from: "${paths.length}" }` };
    expect(await order(files, { options })).toEqual(["c/2.scss", "c/10.scss", "2"]);
  });

  test("the user's importer and additionalData keep working", async () => {
    const project = createProject({ ...sheets("c/a.scss", "t/b.scss"), "main.scss": '@import "virtual";' });
    const importer = {
      canonicalize: (url) => new URL(url),
      load: (url) => ({
        contents: url.href.endsWith("virtual") ? '@import "c/*";' : require("node:fs").readFileSync(url, "utf8"),
        syntax: "scss",
      }),
    };
    const { css } = await build(
      project,
      setup({ additionalData: '@use "t/*";', sassOptions: { importer, ...quietSass } }),
    );
    expect(sheetsIn(css)).toEqual(["t/b.scss", "c/a.scss"]);
  });

  test("errors name the partial and its true line", async () => {
    const files = { ...sheets("c/a.scss", "c/b.scss"), "main.scss": '@use "p";' };
    expect(await failure({ ...files, "_p.scss": '@use\n "c/*";\na { b: $missing }' }, setup())).toContain(
      "_p.scss 3:8",
    );
    expect(
      await failure({ ...files, "_p.scss": '\n@use "none/*";' }, setup({}, { options: { empty: "error" } })),
    ).toContain('_p.scss:2:6: "none/*"');
    expect((await attempt({ ...files, "_p.scss": '@use "none/*";' }, setup())).warnings).toEqual([
      expect.stringContaining("_p.scss:1:6"),
    ]);
  });

  test.each([
    ["@use", "Module loop"],
    ["@import", "already being loaded"],
  ])("partials whose %s globs match each other end in Sass's loop error", async (keyword, message) => {
    const files = { "c/a.scss": `${keyword} "*";`, "c/b.scss": `${keyword} "*";`, "main.scss": `${keyword} "c/a";` };
    expect(await failure(files, setup())).toContain(message);
  });
});

// With a glob in some partial, our importer takes over all relative loads from Sass.
const globbing = { "_globbing.scss": '@use "blank/*";', "blank/_a.scss": "" };

test.each(["", '@use "globbing";'])("files are found as Sass finds them: %s", async (first) => {
  const names = [
    "_a.scss",
    "_a.import.scss",
    "b/index.import.sass",
    "b/_index.scss",
    "c.css",
    "d.scss",
    "d.css",
    "e.f.scss",
  ];
  const rules = '@use "a"; @use "b"; @use "c"; @import "a.scss", "b", "d", "e.f", "//cdn.example/x";';
  const { css } = await build({ ...globbing, ...sheets(...names), "main.scss": first + rules });
  expect(sheetsIn(css)).toEqual([
    "_a.scss",
    "b/_index.scss",
    "c.css",
    "_a.import.scss",
    "b/index.import.sass",
    "d.scss",
    "e.f.scss",
  ]);
  const ambiguous = { ...globbing, ...sheets("_a.scss", "a.scss"), "main.scss": `${first} @use "a";` };
  expect(await failure(ambiguous)).toContain("It's not clear which file to import");
});

test.each([
  ['@use "sass:meta"; $name: "p"; @include meta.load-css($name);', "_p.scss"],
  ['@use "\\70";', "_p.scss"],
  ['@use "p%20q" as p;', "_p q.scss"],
  ['@use "p"; @import "p";', "_p.import.scss"],
  ['@import "blank/a", /* ; */ "p";', "_p.scss"],
  ['.nested { @import "indented"; }', "_p.scss"],
])("a partial's glob is found however the partial is named: %s", async (main, partial) => {
  const files = { ...globbing, ...sheets("c/a.scss"), "_p.scss": "", "_indented.sass": "@import p", "main.scss": main };
  expect(sheetsIn((await build({ ...files, [partial]: '@use "c/*";' })).css)).toEqual(["c/a.scss"]);
});

test("a package keeps its precedence over a load path", async () => {
  const project = createProject({
    ...sheets("lib/pkg/_index.scss", "node_modules/pkg/_index.scss"),
    "main.scss": '@use "pkg";',
  });
  const { css } = await build(project, { sass: { sassOptions: { loadPaths: [project.path("lib")] } } });
  expect(sheetsIn(css)).toEqual(["node_modules/pkg/_index.scss"]);
});

test("partials: false leaves partials to Sass", async () => {
  const files = { ...sheets("c/a.scss"), "_p.scss": '@import "c/*";', "main.scss": '@import "p";' };
  expect(await failure(files, { options: { partials: false } })).toContain("Can't find stylesheet");
});

test("resolve-url-loader finds a URL beside its partial", async () => {
  const files = {
    "c/card/_a.scss": ".a { background: url(dot.png) }",
    "c/card/dot.png": "png",
    "_p.scss": '@use "c/*/*.scss";',
    "main.scss": '@use "p";',
  };
  const use = [...toCss, "resolve-url-loader", { loader: "sass-loader", options: { sourceMap: true } }, ours()];
  const { css } = await build(files, {
    rules: [
      { test: /\.scss$/, use },
      { test: /\.png$/, type: "asset/inline" },
    ],
  });
  expect(css).toContain(`base64,${btoa("png")}`);
});

describe.each(["sass", "sass-embedded"])("sass-loader 12 with the legacy API of %s", (implementation) => {
  const setup = (sassOptions = {}, more = {}): Setup => {
    const options = { implementation, sassOptions: { ...quietSass, ...sassOptions }, ...more };
    return { rules: [{ test: /\.scss$/, use: [...toCss, { loader: "sass-loader-12", options }, ours()] }] };
  };

  test("@import globs work at any depth, also the same glob in two folders", async () => {
    const files = {
      ...sheets("a/c/1 #.scss", "b/c/2.scss", "node_modules/pkg/c/3.scss"),
      "a/_index.scss": '@import "c/*";',
      "a/c/deeper.scss": '@import "../../b/*";',
      "b/_index.scss": '@import "c/{1,2}.scss";',
      "node_modules/pkg/_index.scss": '@import "c/*";',
      "main.scss": '@import "a", "~pkg";',
    };
    const result = await build(files, setup());
    expect(sheetsIn(result.css)).toEqual(["a/c/1 #.scss", "b/c/2.scss", "node_modules/pkg/c/3.scss"]);
  });

  test("so do @forward and @use", async () => {
    const files = {
      "t/_a.scss": "$a: 1 !default;",
      "t/_index.scss": '@forward "*";',
      "u/_b.scss": "$b: 2;",
      "main.scss": '@use "p";',
    };
    const partial = '@use "t" with ($a: 3); @use "u/*" as *; .x { from: "#{t.$a}#{$b}" }';
    expect(sheetsIn((await build({ ...files, "_p.scss": partial }, setup())).css)).toEqual(["32"]);
    const namespaced = '@use "u/*"; @use "t/*" as T; .x { from: "#{b.$b}#{T0.$a}" }';
    expect(sheetsIn((await build({ ...files, "_p.scss": namespaced }, setup())).css)).toEqual(["21"]);
  });

  test("the user's importer keeps working, also without webpack's", async () => {
    const files = { ...sheets("c/a.scss"), "_p.scss": '@import "mine", "c/*";', "main.scss": '@import "p";' };
    const importer = (url) => (url === "mine" ? { contents: '.x { from: "mine" }' } : null);
    expect(sheetsIn((await build(files, setup({ importer }, { webpackImporter: false }))).css)).toEqual([
      "mine",
      "c/a.scss",
    ]);
  });
});

describe("real packages", () => {
  const compile = async (main: string, withLoader: boolean) => {
    const sass = { loader: "sass-loader", options: { sassOptions: { logger: { warn() {} } } } };
    const css = { loader: "css-loader", options: { url: false } };
    const project = createProject({
      ...globbing,
      ...(!withLoader && { "_globbing.scss": "" }),
      "main.scss": main,
    }).install("bootstrap", "govuk-frontend");
    const rules = [{ test: /\.scss$/, use: [toCss[0], css, sass, ...(withLoader ? [ours()] : [])] }];
    const result = await build(project, { rules, devtool: "source-map" });
    expect(result.css.length).toBeGreaterThan(50_000);
    const { sources, mappings } = JSON.parse(result.read("main.css.map"));
    return { css: result.css, sources, mappings };
  };

  test.each([
    '@import "bootstrap/scss/bootstrap";',
    '@import "./node_modules/bootstrap/scss/bootstrap";',
    '@use "govuk-frontend/dist/govuk";',
    '@import "./node_modules/govuk-frontend/dist/govuk";',
    '@use "globbing"; @import "./node_modules/bootstrap/scss/bootstrap";',
    '@use "globbing"; @import "./node_modules/govuk-frontend/dist/govuk";',
  ])("%s gives the same CSS and map with the loader as without", async (main) => {
    expect(await compile(main, true)).toEqual(await compile(main, false));
  });

  test("a glob over govuk-frontend's components equals its hand-kept list", async () => {
    const components = "govuk-frontend/dist/govuk/components";
    expect((await compile(`@use "${components}/*/_index.scss";`, true)).css).toBe(
      (await compile(`@use "${components}";`, false)).css,
    );
  });
});
