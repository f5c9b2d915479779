/*
 * The projects: every form with every kind of base, and every chain of loaders with every set of options. The seed draws
 * the rest. Each holds one glob.
 */

import fc from "fast-check";
import { runs } from "../support/seed";

type Files = Record<string, string>;

const withShape = (attributes: string) => `import value from "GLOB" with { ${attributes} };`;

/** A script's form declares `value`. A stylesheet's starts with its extension. */
const FORMS = [
  'import "GLOB"; const value = null;',
  'import value from "GLOB";',
  'import { Card, NavBar } from "GLOB"; const value = [Card, NavBar];',
  'import * as value from "GLOB";',
  'import * as all from "GLOB"; const value = all.Card;',
  'import { default as value } from "GLOB";',
  'import { title as value } from "GLOB" with { named: "exports" };',
  'import { _importMeta as value } from "GLOB";',
  'export * from "GLOB" with { import: "default", key: "pascal" }; const value = null;',
  'export * as all from "GLOB"; const value = null;',
  'const value = require("GLOB");',
  'const value = import("GLOB");',
  withShape('shape: "object", key: "file"'),
  withShape('shape: "tree", import: "default"'),
  withShape('shape: "merge", key: "camel"'),
  withShape('shape: "object", load: "lazy", chunkName: "lazy-[name]"'),
  withShape('shape: "object", load: "getter", import: "title"'),
  withShape('load: "none"'),
  'scss @use "GLOB";',
  'scss @forward "GLOB";',
  'scss @import "GLOB";',
  'scss @use "sass:meta"; @include meta.load-css("GLOB");',
  'less @import "GLOB";',
  'css @import "GLOB";',
];

interface Base {
  written: string;
  /** The first holds all files, and any other holds one of these and one of its own. */
  folders: string[];
  resolve?: string;
  files?: Files;
  link?: [name: string, target: string];
}

const manifest = (folder: string, fields = {}) => ({
  [`${folder}/package.json`]: JSON.stringify({ name: folder.replace(/^\w+\//, ""), version: "1.0.0", ...fields }),
});

const BASES: Record<string, Base> = {
  relative: { written: "./kit/", folders: ["src/kit"] },
  "the importer's folder": { written: "./", folders: ["src"] },
  alias: { written: "@kit/", folders: ["src/kit"], resolve: 'alias: { "@kit": here("src/kit") }' },
  "several targets": {
    written: "@kit/",
    folders: ["src/kit", "fallback"],
    resolve: 'alias: { "@kit": [here("src/kit"), here("fallback")] }',
  },
  "resolve.modules": { written: "kit/", folders: ["lib/kit"], resolve: 'modules: [here("lib"), "node_modules"]' },
  package: { written: "kit/parts/", folders: ["node_modules/kit/parts"], files: manifest("node_modules/kit") },
  "package with exports": {
    written: "kit/parts/",
    folders: ["node_modules/kit/src"],
    files: manifest("node_modules/kit", { exports: { "./parts/*": "./src/*" } }),
  },
  workspace: {
    written: "kit/parts/",
    folders: ["packages/kit/parts"],
    files: manifest("packages/kit"),
    link: ["node_modules/kit", "../packages/kit"],
  },
  "packages with and without exports": {
    written: "@acme/*/parts/",
    folders: ["one", "two", "three"].map((it) => `node_modules/@acme/${it}/parts`),
    files: {
      ...manifest("node_modules/@acme/one"),
      ...manifest("node_modules/@acme/two", { exports: { "./parts/*": "./parts/*" } }),
      ...manifest("node_modules/@acme/three", { exports: { ".": "./index.js" } }),
    },
  },
  "files right in a scope": { written: "@loose/", folders: ["node_modules/@loose"] },
};

const USUAL = ["a", "Card", "nav-bar", "p10", "p2", "deep/b", "folder/index"];
const NAMES = { usual: USUAL, "with Thumbs.db": USUAL, decomposed: [...USUAL, "cafe\u0301"] };

/** A script's loaders. A stylesheet has its own compiler, and css-loader, which cannot run in a worker. */
const CHAINS = {
  alone: "[ours]",
  "babel-loader": '["babel-loader", ours]',
  "swc-loader": '["swc-loader", ours]',
  "esbuild-loader": '[{ loader: "esbuild-loader", options: { target: "es2022" } }, ours]',
  "ts-loader": '["ts-loader", ours]',
  "thread-loader": "[threads, ours]",
  "thread-loader, from a function": "() => [threads, ours]",
};

const OPTIONS = [
  "{}",
  '{ sort: "natural" }',
  '{ sort: "codepoint", ignore: "p2.*" }',
  "{ key: ({ key }) => key.toUpperCase() }",
  '{ filter: ({ key }) => key !== "a" }',
  "{ banner: () => undefined, ignoreNodeModules: false }",
];

const LAYOUTS = {
  apart: 'path: here("dist")',
  "hashed and cleaned": 'path: here("dist"), filename: "[name].[contenthash].js", clean: true',
  "below the base": 'path: here("src/kit/dist")',
  "among the sources": 'path: here("src/kit"), filename: "[name].bundle.js"',
};

const oneOf = <T extends object>(table: T) => fc.constantFrom(...(Object.keys(table) as (keyof T)[]));
const drawn = fc.record({
  tail: fc.constantFrom("*.EXT", "*.EXT", "**/*.EXT", "*", "{a,Card,nav-*}.EXT"),
  names: fc.constantFrom<keyof typeof NAMES>(...Array(8).fill("usual"), "with Thumbs.db", "decomposed"),
  chain: oneOf(CHAINS),
  options: fc.constantFrom(...OPTIONS),
  mode: fc.constantFrom("development", "production"),
  layout: oneOf(LAYOUTS),
  bundler: fc.constantFrom("webpack", "webpack", "webpack", "@rspack/core"),
});

export type Scenario = (typeof drawn extends fc.Arbitrary<infer T> ? T : never) & { form: string; base: string };

export function drawScenarios(): Scenario[] {
  const usual = { form: FORMS[1], base: "relative", names: "usual", bundler: "webpack" };
  const crossed = [
    ...FORMS.flatMap((form) => Object.keys(BASES).map((base) => ({ form, base }))),
    ...Object.keys(CHAINS).flatMap((chain) => OPTIONS.map((options) => ({ ...usual, chain, options }))),
  ];
  return fc
    .sample(drawn, { ...runs(crossed.length), unbiased: true })
    .map((rest, index) => ({ ...rest, ...crossed[index % crossed.length] }));
}

/** What build.js takes. A project with output near its glob is built twice, so that the second build meets it. */
export function describeProject(scenario: Scenario) {
  const base = BASES[scenario.base];
  const [, style, form] = /^(?:(scss|less|css) )?(.*)/.exec(scenario.form)!;
  const script = scenario.chain === "ts-loader" ? "ts" : "js";
  const extension = style ?? (/node_modules/.test(base.folders[0]) ? "js" : script);
  const statement = form.replace("GLOB", base.written + scenario.tail.replace("EXT", extension));

  const files: Files = { ...base.files };
  base.folders.forEach((folder, at) => {
    for (const name of at === 0 ? NAMES[scenario.names] : ["a", `only${at}`]) {
      const file = `${folder}/${name}.${extension}`;
      files[file] = style
        ? `.x { from: "${file}"; }`
        : `log.push("${file}"); export default "${file}"; export const title = "${name}";`;
    }
  });
  if (scenario.names === "with Thumbs.db") files[`${base.folders[0]}/Thumbs.db`] = "";
  if (style) {
    // Sass and Less read a partial themselves.
    const isInPartial = style !== "css" && scenario.mode === "production";
    files[`src/importer.${style}`] = statement;
    files[`entry.${style}`] = `@import "./src/importer.${style}";`;
    files[`index.${script}`] =
      `export default String(require("./${isInPartial ? "entry" : "src/importer"}.${style}").default);`;
  } else {
    files[`src/importer.${script}`] = `${statement} export { value };`;
    files[`index.${script}`] = 'export * from "./src/importer";';
  }
  const config = `const here = (name) => require("node:path").join(__dirname, name);
    const ours = { loader: "glob-import-loader", options: ${scenario.options} };
    const threads = { loader: "thread-loader", options: { workers: 1, poolTimeout: Infinity, name: ${scenario.bundler === "webpack" ? '"shared"' : "__dirname"} } };
    const css = { loader: "css-loader", options: { importLoaders: 3, sourceMap: false } };
    const use = (...next) => [css, ${scenario.chain.startsWith("thread") ? "threads," : ""} ...next, ours];
    const sass = { loader: "sass-loader", options: { sassOptions: { silenceDeprecations: ["import"] } } };
    module.exports = { mode: "${scenario.mode}", context: __dirname, entry: "./index.${script}", target: "node", devtool: false,
      output: { ${LAYOUTS[scenario.layout]}, library: { type: "commonjs2" } }, optimization: { minimize: false },
      resolve: { extensions: [".ts", ".js"], ${base.resolve ?? ""} },
      module: { rules: [{ test: /\\.${script}$/, include: __dirname, use: ${CHAINS[scenario.chain]} }, { test: /\\.css$/, use: use() },
        { test: /\\.scss$/, use: use(sass) }, { test: /\\.less$/, use: use("less-loader") }] } };
    module.exports.module.rules.ours = ours;`;
  const compilerOptions = {
    module: "esnext",
    moduleResolution: "bundler",
    target: "es2022",
    lib: ["es2022"],
    types: [],
  };
  return {
    files: {
      ...files,
      "package.json": "{}",
      "tsconfig.json": JSON.stringify({ compilerOptions: { ...compilerOptions, skipLibCheck: true } }),
      "globals.d.ts": "declare const log: string[], require: (request: string) => any;",
      "webpack.config.js": config,
    },
    link: base.link,
    bundler: scenario.bundler,
    builds: LAYOUTS[scenario.layout].includes("src/") ? 2 : 1,
  };
}
