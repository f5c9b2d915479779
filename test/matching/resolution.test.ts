import TsconfigPathsPlugin from "tsconfig-paths-webpack-plugin";
import { build, matches, run } from "../support/build";
import { createProject, modules, named, sheets, sheetsIn } from "../support/project";

const layers = modules("theme/ui/a.js", "theme/ui/c.js", "core/ui/a.js", "core/ui/b.js");
const merged = ["theme/ui/a.js", "core/ui/b.js", "theme/ui/c.js"];
const tsconfig = JSON.stringify({
  compilerOptions: { baseUrl: ".", paths: { "@ui/*": ["theme/ui/*", "gone/*", "core/ui/*"] } },
});

describe("a base", () => {
  test("may be root-relative or absolute", async () => {
    const project = createProject(layers);
    expect(await matches("/core/ui/*.js", project)).toEqual(["core/ui/a.js", "core/ui/b.js"]);
    expect(await matches(project.path("core/ui/*.js"), project)).toEqual(["core/ui/a.js", "core/ui/b.js"]);
  });

  test("is tried in the importer's folder first", async () => {
    const files = modules("ui/own.js", "node_modules/ui/theirs.js", "node_modules/ui/more/x.js");
    expect(await matches("ui/*.js", files)).toEqual(["ui/own.js"]);
    expect(await matches("ui/*/*.js", files)).toEqual(["node_modules/ui/more/x.js"]);
  });

  test("in a package is that of the nearest copy alone", async () => {
    const project = createProject(modules("node_modules/pkg/new.js", "../node_modules/pkg/old.js"));
    expect(await matches("pkg/*.js", project)).toEqual(["node_modules/pkg/new.js"]);
  });

  test("may be a scope", async () => {
    const files = modules("node_modules/@acme/a/index.js", "node_modules/@acme/b/index.js");
    expect(await matches("@acme/*", files)).toEqual(Object.keys(files));
  });

  test.each(["@loose/*.js", "@loose/**/*.js", "@loose/{a,b}"])("may be a scope that holds files: %s", async (glob) => {
    const files = modules("node_modules/@loose/a.js", "../node_modules/@loose/a.js", "../node_modules/@loose/b.js");
    const { exports } = await run({ ...files, "index.js": `export * as all from "${glob}";` });
    expect(exports.all).toEqual({ a: "node_modules/@loose/a.js", b: "../node_modules/@loose/b.js" });
  });

  test.each([
    ["main.scss", '@use "@acme/*/styles/*";', "scss"],
    ["main.less", '@import "@acme/*/styles/*";', "less"],
    ["main.css", '@import "@acme/*/styles/*";', "css"],
  ])("may be a scope with a package whose exports leave out its stylesheets: %s", async (main, source, extension) => {
    const names = ["closed/styles/a", "mapped/dist/b", "open/styles/c"].map(
      (it) => `node_modules/@acme/${it}.${extension}`,
    );
    const { css } = await build({
      ...sheets(...names, `node_modules/@acme/mapped/styles/b.${extension}`),
      "node_modules/@acme/closed/package.json": '{ "exports": { ".": "./index.js" } }',
      "node_modules/@acme/mapped/package.json": '{ "exports": { "./styles/*": "./dist/*" } }',
      [main]: source,
    });
    expect(sheetsIn(css)).toEqual(names);
  });
});

describe("several targets give the files of all, the earlier hiding the later", () => {
  test.each(["@", "#app", "~"])("resolve.alias %s", async (name) => {
    const project = createProject(layers);
    const alias = { [name]: ["theme", "gone", "core"].map((it) => project.path(it)) };
    expect(await matches(`${name}/ui/*.js`, project, { resolve: { alias } })).toEqual(merged);
  });

  test("resolve.modules", async () => {
    const project = createProject(layers);
    expect(await matches("ui/*.js", project, { resolve: { modules: [project.path("theme"), "core"] } })).toEqual(
      merged,
    );
  });

  test("tsconfig paths, built in", async () => {
    const project = createProject({ ...layers, "tsconfig.json": tsconfig });
    expect(await matches("@ui/*.js", project, { resolve: { tsconfig: project.path("tsconfig.json") } })).toEqual(
      merged,
    );
  });

  test("tsconfig paths, by plugin, in webpack's config or in the option", async () => {
    const project = createProject({ ...layers, "tsconfig.json": tsconfig });
    const resolve = { plugins: [new TsconfigPathsPlugin({ configFile: project.path("tsconfig.json") })] };
    expect(await matches("@ui/*.js", project, { resolve })).toEqual(merged);
    expect(await matches("@ui/*.js", project, { options: { resolve } })).toEqual(merged);
  });

  test.each([
    ["theme/B.tsx", "alias"],
    ["theme/B.tsx", "tsconfig"],
    ["theme/B/index.tsx", "alias"],
  ])("%s hides no file of another name under ts-loader, by %s", async (namesake, by) => {
    const names = ["base/A.ts", "base/B.ts", namesake];
    const paths = { "@t/*": ["./theme/*", "./base/*"] };
    const compilerOptions = { module: "preserve", jsx: "react", lib: ["es5"], types: [], skipLibCheck: true, paths };
    const project = createProject({
      ...named(...names),
      "tsconfig.json": JSON.stringify({ compilerOptions }),
      "index.ts": 'export { default } from "@t/**/*.{ts,tsx}";',
    });
    const alias = { "@t": [project.path("theme"), project.path("base")] };
    const { exports } = await run(project, {
      resolve: {
        extensions: [".ts", ".tsx"],
        ...(by === "alias" ? { alias } : { tsconfig: project.path("tsconfig.json") }),
      },
      rules: [{ test: /\.tsx?$/, use: ["ts-loader", "glob-import-loader"] }],
    });
    expect(exports.default.toSorted()).toEqual(names);
  });

  test("nor does a Sass partial", async () => {
    const project = createProject({ ...sheets("theme/_a.scss", "base/a.scss"), "main.scss": '@import "@t/*";' });
    const { css } = await build(project, {
      resolve: { alias: { "@t": [project.path("theme"), project.path("base")] } },
    });
    expect(sheetsIn(css)).toEqual(["theme/_a.scss", "base/a.scss"]);
  });

  test("a rule's own resolve", async () => {
    const project = createProject(layers);
    const resolve = { alias: { ui: [project.path("theme/ui"), project.path("core/ui")] } };
    expect(
      await matches("ui/*.js", project, { rules: [{ test: /\.js$/, use: "glob-import-loader", resolve }] }),
    ).toEqual(merged);
  });
});

test("the option resolve is merged over webpack's", async () => {
  const project = createProject({ ...layers, "index.js": 'import "kept/b*.js"; import "changed/c*.js";' });
  const { log } = await run(project, {
    resolve: { alias: { kept: project.path("core/ui"), changed: project.path("core/ui") } },
    options: { resolve: { alias: { changed: project.path("theme/ui") } } },
  });
  expect(log).toEqual(["core/ui/b.js", "theme/ui/c.js"]);
});

describe("exports and imports", () => {
  const pkg = {
    ...modules(
      ...["esm/a.js", "esm/b.js", "esm/secret.js", "esm/deep/c.js", "cjs/a.js", "one.js", "private.js"].map(
        (it) => `node_modules/pkg/${it}`,
      ),
    ),
    "node_modules/pkg/package.json": JSON.stringify({
      exports: {
        "./parts/*": { import: "./esm/*.js", require: "./cjs/*.js" },
        "./parts/secret": null,
        "./parts/one": "./one.js",
      },
    }),
  };
  const short = (log: string[]) => log.map((name) => name.replace("node_modules/pkg/", ""));

  test("a pattern meets the subpaths on offer, under the statement's conditions", async () => {
    expect(short(await matches("pkg/parts/*", pkg))).toEqual(["esm/a.js", "esm/b.js", "one.js"]);
    expect(short(await matches("pkg/**", pkg))).toEqual(["esm/a.js", "esm/b.js", "esm/deep/c.js", "one.js"]);
    expect(short(await matches("pkg/parts/deep/*", pkg))).toEqual(["esm/deep/c.js"]);
    expect(short((await run({ ...pkg, "index.js": 'require("pkg/parts/a*");' })).log)).toEqual(["cjs/a.js"]);
  });

  test("also through an alias, while an alias to the folder goes around them", async () => {
    const project = createProject(pkg);
    const resolve = { alias: { named: "pkg", folder: project.path("node_modules/pkg") } };
    expect(short(await matches("named/parts/o*", project, { resolve }))).toEqual(["one.js"]);
    expect(short(await matches("folder/p*.js", project, { resolve }))).toEqual(["private.js"]);
  });

  test("a package's own imports and its own name", async () => {
    const files = {
      ...modules("src/a.js", "src/b.js", "node_modules/dep/lib/d.js"),
      "package.json": JSON.stringify({
        name: "self",
        exports: { "./x/*.js": "./src/*.js" },
        imports: { "#src/*": "./src/*.js", "#dep/*": "dep/lib/*.js", "#one": "./src/b.js" },
      }),
    };
    expect(await matches("#src/*", files)).toEqual(["src/a.js", "src/b.js"]);
    expect(await matches("#dep/*", files)).toEqual(["node_modules/dep/lib/d.js"]);
    expect(await matches("#o*", files)).toEqual(["src/b.js"]);
    expect(await matches("self/x/a*.js", files)).toEqual(["src/a.js"]);
  });
});

describe("layouts", () => {
  test("a pnpm-style node_modules", async () => {
    const store = "node_modules/.pnpm";
    const project = createProject({
      ...modules(`${store}/icons@1/node_modules/icons/a.js`, `${store}/kit@1/node_modules/kit/src/b.js`),
      [`${store}/kit@1/node_modules/kit/package.json`]: '{ "exports": { ".": "./index.js", "./*": "./src/*.js" } }',
      [`${store}/kit@1/node_modules/kit/index.js`]: 'import "icons/*.js";',
      "index.js": 'import "kit/*"; import "kit";',
    });
    project.link("node_modules/kit", `${store}/kit@1/node_modules/kit`);
    project.link(`${store}/kit@1/node_modules/icons`, `${store}/icons@1/node_modules/icons`);
    expect((await run(project)).log.map((name) => name.slice(-4))).toEqual(["b.js", "a.js"]);
  });

  test("a project that lies under node_modules", async () => {
    const project = createProject(modules("m/a.js", "m/node_modules/x/b.js"), "node_modules/theme");
    expect(await matches("./m/**/*.js", project)).toEqual(["m/a.js"]);
  });
});

describe("real packages", () => {
  const { readdirSync } = require("node:fs");
  const keysOf = async (pattern: string, name: string, use: string) => {
    const source = `import * as all from "${pattern}"; export const keys = Object.keys(all).sort(), used = ${use};`;
    const project = createProject({ "index.js": source }).install(name);
    return { project, ...(await run(project)).exports };
  };

  test("lodash-es", async () => {
    const { project, keys, used } = await keysOf("lodash-es/[a-z]*.js", "lodash-es", "all.chunk([1, 2, 3], 2)");
    const files = readdirSync(project.path("node_modules/lodash-es")).filter((name) => /^[a-z].*\.js$/.test(name));
    expect(files.length).toBeGreaterThan(300);
    expect(keys).toEqual(files.map((name) => name.slice(0, -3)).sort());
    expect(used).toEqual([[1, 2], [3]]);
  });

  test("highlight.js, through a pattern in its exports", async () => {
    const { project, keys, used } = await keysOf("highlight.js/lib/languages/!(*.js)", "highlight.js", "all.json.name");
    const files = readdirSync(project.path("node_modules/highlight.js/es/languages")).filter(
      (name) => !name.endsWith(".js.js"),
    );
    expect(files.length).toBeGreaterThan(150);
    expect([keys, used]).toEqual([files.map((name) => name.slice(0, -3)).sort(), "json"]);
  });

  test("date-fns, through subpaths listed one by one", async () => {
    const { keys, used } = await keysOf("date-fns/locale/en-*", "date-fns", 'all["en-GB"].code');
    expect([keys, used]).toEqual([["en-AU", "en-CA", "en-GB", "en-IE", "en-IN", "en-NZ", "en-US", "en-ZA"], "en-GB"]);
  });

  test.each(["", "~"])("Bootstrap's mixins, as %sbootstrap", async (tilde) => {
    const project = createProject({
      "main.scss": `$enable-deprecation-messages: false;
        // _alert.scss calls this mixin as it loads, and sorts before it.
        @import "bootstrap/scss/mixins/deprecate";
        @import "${tilde}bootstrap/scss/mixins/*";
        a { @include clearfix; @include text-truncate; }`,
    });
    const { css } = await build(project.install("bootstrap"), { sass: { sassOptions: { logger: { warn() {} } } } });
    expect(css).toMatch(/clear: both[^]*text-overflow: ellipsis/);
  });
});
