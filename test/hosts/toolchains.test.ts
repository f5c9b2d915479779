import TsconfigPathsPlugin from "tsconfig-paths-webpack-plugin";
import { VueLoaderPlugin } from "vue-loader";
import { attempt, build, ours, quietSass, run, toCss } from "../support/build";
import { createProject, LOADER, modules, TOOLS, sheets, sheetsIn } from "../support/project";

describe.each([
  ["ts-loader", { loader: "ts-loader", options: { transpileOnly: true } }],
  [
    "ts-loader to CommonJS",
    { loader: "ts-loader", options: { transpileOnly: true, compilerOptions: { module: "commonjs" } } },
  ],
  [
    "babel-loader",
    {
      loader: "babel-loader",
      options: { presets: ["env", "typescript", "react"].map((it) => require.resolve(`@babel/preset-${it}`)) },
    },
  ],
  ["swc-loader", { loader: "swc-loader", options: { jsc: { parser: { syntax: "typescript", tsx: true } } } }],
  ["esbuild-loader", { loader: "esbuild-loader", options: { loader: "tsx", tsconfigRaw: {} } }],
])("%s", (_, compiler) => {
  const files = {
    "tsconfig.json":
      '{ "compilerOptions": { "jsx": "react", "module": "esnext", "target": "es2020", "esModuleInterop": true } }',
    "m/a.ts": 'export const name: string = "a";',
    "m/b.tsx": 'export const name = "b" as string;',
    "index.tsx": `const React = { createElement: (...args: unknown[]) => args[2] };
      import all from "./m/*.{ts,tsx}";
      export default <p>{all.map((it) => it.name)}</p>;`,
  };

  test.each([
    ["before", [compiler, ours()]],
    ["after", [ours(), compiler]],
  ])("with our loader %s it", async (_, use) => {
    const { exports } = await run(files, {
      resolve: { extensions: [".ts", ".tsx"] },
      rules: [{ test: /\.tsx?$/, use }],
    });
    expect(exports.default).toEqual(["a", "b"]);
  });

  test.each([
    'import all from "./m/*.{ts,tsx}" with { shape: "object" };',
    'const all = import("./m/*.{ts,tsx}", { with: { shape: "object" } });',
  ])("after it, attributes hold or the build fails: %s", async (statement) => {
    const result = await attempt(
      { ...files, "index.tsx": `${statement} export default Promise.resolve(all).then(Object.keys);` },
      { resolve: { extensions: [".ts", ".tsx"] }, rules: [{ test: /\.tsx?$/, use: [ours(), compiler] }] },
    );
    if (compiler.loader === "swc-loader" && statement.startsWith("import"))
      expect(result.errors.join()).toMatch(/index.tsx:1:17: .*must run before swc-loader/);
    else if (result.errors.length === 0) expect(await result.run().exports.default).toEqual(["a", "b"]);
  });
});

test("an Adobe Experience Manager front end builds as it does with 1.2.0", async () => {
  const names = [
    "_base",
    "Accordion",
    "accordion_item",
    "accordion-panel",
    "button/Button",
    "button/_button",
    "buttonGroup",
    "Zoom",
    "2col",
    "10col",
  ];
  const project = createProject({
    "tsconfig.json": JSON.stringify({
      compilerOptions: { baseUrl: ".", paths: { "@site/*": ["site/*"] }, module: "es6", target: "es5", types: [] },
    }),
    "site/main.ts":
      'import "./main.scss";\nimport "./**/*.js";\nimport "../components/**/*.ts";\nimport "../components/**/*.js";\nimport "@site/last";\n',
    "site/main.scss": '@import "variables";\n@import "../components/**/*.scss";\n@import "./styles/*.scss";\n',
    "site/_variables.scss": "$brand: red;",
    "site/log.d.ts": "declare const log: string[];",
    ...modules(
      "site/nav.js",
      "site/last.ts",
      ...names.flatMap((name) => [`components/${name}.js`, `components/${name}Ts.ts`]),
    ),
    ...sheets("site/styles/Page.scss", "site/styles/_grid.scss", ...names.map((name) => `components/${name}.scss`)),
  });
  const resolve = {
    extensions: [".js", ".ts"],
    plugins: [new TsconfigPathsPlugin({ configFile: project.path("tsconfig.json") })],
  };
  const buildWith = async (loader: string) => {
    const glob = { loader, options: { resolve } };
    const result = await build(project, {
      entry: "./site/main.ts",
      resolve,
      rules: [
        { test: /\.tsx?$/, use: ["ts-loader", glob] },
        { test: /\.scss$/, use: [...toCss, { loader: "sass-loader", options: { sassOptions: quietSass } }, glob] },
      ],
    });
    return { css: result.css, order: result.run().log };
  };
  const old = await buildWith("glob-import-loader-1");
  expect([sheetsIn(old.css).length, old.order.length]).toEqual([12, 22]);
  expect(await buildWith("glob-import-loader")).toEqual(old);
});

describe.each([
  ["rules for their languages", { test: /\.(js|ts|s?css)$/ }],
  ['an enforce: "pre" rule for the whole component', { test: /\.vue$/, enforce: "pre" as const }],
])("vue-loader's blocks, from %s", (_, rule) => {
  test.each([
    ["<script>", 'import * as all from "./m/*.js"; export default { setup: () => ({ all }) };'],
    ['<script setup lang="ts">', 'import * as all from "./m/*.js"; const n: number = 1;'],
  ])("%s", async (tag, script) => {
    const project = createProject({
      ...modules("m/a.js", "m/b.js"),
      ...sheets("c/1.scss", "d/2.css"),
      "_p.scss": '@use "c/*";',
      "App.vue": `<template><p>It's {{ Object.keys(all).join() }}</p></template>\n${tag}\n${script}\n</script>
        <style lang="scss">@use "p";</style><style>@import "./d/*.css";</style>`,
      "index.js": 'export { default } from "./App.vue";',
    }).install("vue");
    const result = await build(project, {
      externals: { vue: "commonjs vue", "vue/server-renderer": "commonjs vue/server-renderer" },
      plugins: [new VueLoaderPlugin()],
      rules: [
        { test: /\.vue$/, loader: "vue-loader", options: { isServerBuild: false } },
        { test: /\.ts$/, loader: "esbuild-loader", options: { loader: "ts" } },
        { test: /\.scss$/, use: [...toCss, "sass-loader"] },
        { test: /\.css$/, use: toCss },
        { ...rule, use: [ours()] },
      ],
    });
    const html = await require("vue/server-renderer").renderToString(
      require("vue").createSSRApp(result.run().exports.default),
    );
    expect([html, sheetsIn(result.css)]).toEqual(["<p>It&#39;s a,b</p>", ["c/1.scss", "d/2.css"]]);
  });
});

// These run in a process of their own: Rspack is an ES module, and thread-loader starts workers.
describe.each([
  ["Rspack 2", 'require("@rspack/core").rspack', "[]"],
  ["webpack 5.65", 'require("webpack-5.65")', "[]"],
  ["thread-loader", 'require("webpack")', '[{ loader: "thread-loader", options: { workers: 1 } }]'],
  ["thread-loader under Rspack", 'require("@rspack/core").rspack', '["thread-loader"]'],
])("%s", (name, bundler, before) => {
  test("scripts, aliases, exports, partials and watch mode", () => {
    const script = `
      const fs = require("node:fs"), here = (name) => __dirname + "/" + name;
      const alias = { ui: [here("one"), here("two")] };
      // A worker is shown no configuration, so further targets must come by the option.
      const glob = { loader: ${JSON.stringify(LOADER)}, options: ${name === "thread-loader" ? "{ resolve: { alias } }" : "{}"} };
      const compiler = ${bundler}({
        mode: "development", devtool: false, target: "node", entry: "./index.js", resolve: { alias },
        output: { library: { type: "commonjs2" } },
        resolveLoader: { modules: [${JSON.stringify(TOOLS)}] },
        module: { rules: [
          { test: /\\.js$/, use: [...${before}, glob] },
          { test: /\\.scss$/, type: "asset/source", use: [...${before}, "sass-loader", glob] },
        ] },
      });
      const steps = [
        ["two/c.js", () => fs.writeFileSync(here("two/c.js"), 'export default "two/c.js";')],
        ["c/2.scss", () => fs.writeFileSync(here("c/2.scss"), '.x { from: "c/2.scss" }')],
        ["new/d.js", () => { fs.mkdirSync(here("new")); fs.writeFileSync(here("new/d.js"), 'export default "new/d.js";'); }],
      ];
      let awaited = "";
      compiler.watch({ aggregateTimeout: 10 }, (error, stats) => {
        if (error || stats.hasErrors() || stats.hasWarnings()) { console.error(error || stats.toString()); process.exit(1); }
        globalThis.log = [];
        delete require.cache[here("dist/main.js")];
        const seen = JSON.stringify(require(here("dist/main.js")).default);
        if (!seen.includes(awaited)) return;
        console.log(seen);
        if (steps.length === 0) process.exit(0);
        const [name, change] = steps.shift();
        awaited = name;
        setTimeout(change, 500);
      });`;
    const project = createProject({
      ...modules("one/a.js", "two/a.js", "two/b.js", "two/dir/index.js", "node_modules/pkg/src/p.js"),
      ...sheets("c/1.scss"),
      "node_modules/pkg/package.json": '{ "exports": { "./*": "./src/*.js" } }',
      "_p.scss": '@use "c/*";',
      "main.scss": '@use "p";',
      "index.js": `import { default as ui } from "ui/*"; import { default as pkg } from "pkg/*"; import css from "./main.scss";
        import { default as late } from "./new/*" with { empty: "ignore" };
        export default [...ui, ...pkg, ...late, ...css.match(/c\\/\\d.scss/g)];`,
      "run.js": script,
    }).install("@rspack/core", "webpack-5.65", "webpack");
    const { stdout, stderr } = project.backdate().node("run.js");
    const builds = stdout.trim().split("\n");
    expect([stderr, builds.length]).toEqual(["", 4]);
    expect(JSON.parse(builds[0])).toEqual([
      "one/a.js",
      "two/b.js",
      "two/dir/index.js",
      "node_modules/pkg/src/p.js",
      "c/1.scss",
    ]);
    expect(JSON.parse(builds[3])).toEqual([
      "one/a.js",
      "two/b.js",
      "two/c.js",
      "two/dir/index.js",
      "node_modules/pkg/src/p.js",
      "new/d.js",
      "c/1.scss",
      "c/2.scss",
    ]);
  });
});
