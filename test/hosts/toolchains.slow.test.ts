import TsconfigPathsPlugin from "tsconfig-paths-webpack-plugin";
import { VueLoaderPlugin } from "vue-loader";
import { attempt, build, ours, quietSass, run, toCss } from "../support/build";
import { createProject, modules, sheets, sheetsIn } from "../support/project";

const droppedBy = (name: string) => new RegExp(`index.tsx:1:(?:17|20): .*were dropped.*must run before ${name}`);

/** What becomes of a glob's attributes where our loader runs after another. */
const AFTER: Record<string, Record<"statement" | "call", "held" | RegExp>> = {
  "ts-loader": { statement: "held", call: "held" },
  "ts-loader to CommonJS": { statement: droppedBy("ts-loader"), call: droppedBy("ts-loader") },
  "babel-loader": { statement: "held", call: "held" },
  "swc-loader": { statement: droppedBy("swc-loader"), call: "held" },
  "esbuild-loader": { statement: droppedBy("esbuild-loader"), call: droppedBy("esbuild-loader") },
};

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
])("%s", (name, compiler) => {
  const outcomes = AFTER[name];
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
    ["a statement", 'import all from "./m/*.{ts,tsx}" with { shape: "object" };', outcomes.statement],
    ["import()", 'const all = import("./m/*.{ts,tsx}", { with: { shape: "object" } });', outcomes.call],
  ])("after it, the attributes of %s hold, or the build says that they were dropped", async (_, code, outcome) => {
    const result = await attempt(
      { ...files, "index.tsx": `${code} export default Promise.resolve(all).then(Object.keys);` },
      { resolve: { extensions: [".ts", ".tsx"] }, rules: [{ test: /\.tsx?$/, use: [ours(), compiler] }] },
    );
    const seen = result.errors.length > 0 ? result.errors : await result.run().exports.default;
    expect(seen).toEqual(outcome === "held" ? ["a", "b"] : [expect.stringMatching(outcome)]);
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
  ["Rspack 2", "@rspack/core", false],
  ["webpack 5.65", "webpack-5.65", false],
  ["thread-loader", "webpack", true],
  ["thread-loader under Rspack", "@rspack/core", true],
])("%s", (_, bundler, inWorker) => {
  test("scripts, aliases, exports, partials and watch mode", () => {
    const project = createProject({
      ...modules("one/a.js", "two/a.js", "two/b.js", "two/dir/index.js", "node_modules/pkg/src/p.js"),
      ...sheets("c/1.scss"),
      "node_modules/pkg/package.json": '{ "exports": { "./*": "./src/*.js" } }',
      "_p.scss": '@use "c/*";',
      "main.scss": '@use "p";',
      "index.js": `import { default as ui } from "ui/*"; import { default as pkg } from "pkg/*"; import css from "./main.scss";
        import { default as late } from "./new/*" with { empty: "ignore" };
        export default [...ui, ...pkg, ...late, ...css.match(/c\\/\\d.scss/g)];`,
    });
    const script = require.resolve("../support/watch-three-changes.js");
    const { stdout, stderr } = project.backdate().node(script, JSON.stringify({ bundler, inWorker }));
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
