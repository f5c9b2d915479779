/*
 * The projects: every form with every kind of base, and every chain of loaders with every set of options. The seed draws
 * the rest. Each holds one glob.
 */

import fc from "fast-check";
import { runs } from "../support/seed";
import { CHAINS } from "./bundlers";
import OPTIONS from "./options";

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
  alias?: Record<string, string | string[]>;
  /** A folder for `resolve.modules`. */
  modules?: string;
  files?: Files;
  link?: [name: string, target: string];
}

const manifest = (folder: string, fields = {}) => ({
  [`${folder}/package.json`]: JSON.stringify({ name: folder.replace(/^\w+\//, ""), version: "1.0.0", ...fields }),
});

const BASES: Record<string, Base> = {
  relative: { written: "./kit/", folders: ["src/kit"] },
  "the importer's folder": { written: "./", folders: ["src"] },
  alias: { written: "@kit/", folders: ["src/kit"], alias: { "@kit": "src/kit" } },
  "several targets": {
    written: "@kit/",
    folders: ["src/kit", "fallback"],
    alias: { "@kit": ["src/kit", "fallback"] },
  },
  "resolve.modules": { written: "kit/", folders: ["lib/kit"], modules: "lib" },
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

const LAYOUTS = {
  apart: { path: "dist" },
  "hashed and cleaned": { path: "dist", filename: "[name].[contenthash].js", clean: true },
  "below the base": { path: "src/kit/dist" },
  "among the sources": { path: "src/kit", filename: "[name].bundle.js" },
};

/** Vite has neither several targets nor `resolve.modules`. */
const VITE_BASES = ["relative", "alias", "package with exports", "workspace"];

const oneOf = <T extends object>(table: T) => fc.constantFrom(...(Object.keys(table) as (keyof T)[]));
const drawn = fc.record({
  tail: fc.constantFrom("*.EXT", "*.EXT", "**/*.EXT", "*", "{a,Card,nav-*}.EXT"),
  names: fc.constantFrom<keyof typeof NAMES>(...Array(8).fill("usual"), "with Thumbs.db", "decomposed"),
  chain: oneOf(CHAINS),
  options: oneOf(OPTIONS),
  mode: fc.constantFrom("development", "production"),
  layout: oneOf(LAYOUTS),
  before: fc.constantFrom("a build", "a build in the other mode", "a build and a new node_modules"),
  bundler: fc.constantFrom("webpack", "webpack", "webpack", "@rspack/core"),
});

export type Scenario = (typeof drawn extends fc.Arbitrary<infer T> ? T : never) & {
  form: string;
  base: string;
  /** A match that nothing reads, and that TypeScript has no types for. */
  unread?: string;
};

export function drawScenarios(): Scenario[] {
  const usual = { form: FORMS[1], base: "relative", names: "usual", bundler: "webpack" };
  const typeChecked = { ...usual, chain: "ts-loader", options: "none", tail: "*", layout: "apart" };
  const readingOne = FORMS.filter((form) => form.includes("Card"));
  const crossed = [
    ...FORMS.flatMap((form) => Object.keys(BASES).map((base) => ({ form, base }))),
    ...Object.keys(CHAINS).flatMap((chain) => Object.keys(OPTIONS).map((options) => ({ ...usual, chain, options }))),
    ...readingOne.flatMap((form) => ["script.ts", "plain.js"].map((unread) => ({ ...typeChecked, form, unread }))),
    ...FORMS.flatMap((form, at) =>
      [at, at + 1].map((turn) => ({
        form,
        base: VITE_BASES[turn % VITE_BASES.length],
        bundler: "vite",
        chain: "alone",
      })),
    ),
  ];
  return fc
    .sample(drawn, { ...runs(crossed.length), unbiased: true })
    .map((rest, index) => ({ ...rest, ...crossed[index % crossed.length] }) as Scenario);
}

/** What build.js takes. A project with output near its glob is built twice, so that the second build meets it. */
export function describeProject(scenario: Scenario) {
  const { bundler, chain, mode, before } = scenario;
  const base = BASES[scenario.base];
  const [, style, form] = /^(?:(scss|less|css) )?(.*)/.exec(scenario.form)!;
  const script = chain === "ts-loader" ? "ts" : "js";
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
  if (scenario.unread) files[`${base.folders[0]}/${scenario.unread}`] = 'log.push("unread");';
  if (style) {
    // Sass and Less read a partial themselves.
    const isInPartial = style !== "css" && mode === "production";
    const root = `./${isInPartial ? "entry" : "src/importer"}.${style}`;
    files[`src/importer.${style}`] = statement;
    files[`entry.${style}`] = `@import "./src/importer.${style}";`;
    files[`index.${script}`] =
      bundler === "vite"
        ? `export { default } from "${root}?inline";`
        : `export default String(require("${root}").default);`;
  } else {
    files[`src/importer.${script}`] = `${statement} export { value };`;
    files[`index.${script}`] = 'export * from "./src/importer";';
  }

  const output = LAYOUTS[scenario.layout];
  const { alias, modules } = base;
  const settings = { bundler, chain, options: scenario.options, entry: `index.${script}`, output, alias, modules };
  const compilerOptions = {
    module: "esnext",
    moduleResolution: "bundler",
    target: "es2022",
    lib: ["es2022"],
    types: [],
  };
  const otherMode = mode === "production" ? "development" : "production";
  const earlierMode = before === "a build in the other mode" ? otherMode : mode;
  return {
    files: {
      ...files,
      "package.json": "{}",
      "settings.json": JSON.stringify({ ...settings, mode }),
      "tsconfig.json": JSON.stringify({
        compilerOptions: { ...compilerOptions, skipLibCheck: true, noImplicitAny: Boolean(scenario.unread) },
      }),
      "globals.d.ts": "declare const log: string[], require: (request: string) => any;",
    },
    link: base.link,
    settings,
    modes: output.path.startsWith("src/") ? [earlierMode, mode] : [mode],
    reinstalls: before === "a build and a new node_modules",
  };
}
