import fs from "node:fs";
import { buildInProcess, projectOf, watchInProcess, type Report } from "../support/bundler";
import { named, sheets, type Files } from "../support/project";
import { eventually, settled } from "../support/watch";

// Each guess about output is held against what the build writes.

const withAssets = (files: Files, config: string) =>
  projectOf(
    files,
    `{ module: { rules: [{ ...ours, test: /\\.(js|css)$/, enforce: "pre" }, { test: /\\.(png|svg)$/, type: "asset/resource" },
      { ...styles, use: styles.use.slice(0, 2) }] }, ${config} }`,
  );

const sourcesIn = ({ modules, errors, warnings }: Report) => [
  ...errors,
  ...warnings,
  ...modules!.filter((it) => !/node_modules|^\.\./.test(it)),
];
const listing = (folder: string) =>
  (fs.readdirSync(folder, { recursive: true }) as string[]).filter((it) => !it.includes("node_modules")).length;
const imported = (pattern: string) => `import all from "${pattern}"; console.log(all);`;
const ICON = { "src/index.js": imported("../**/*.svg"), "src/icon.svg": "<svg/>" };

/** In each, all files but those in `unused` belong in the bundle. */
const LAYOUTS: Record<string, { files: Files; config: string; only?: string }> = {
  "a stylesheet by hand, with the name of an entry that has none": {
    files: {
      ...named("src/admin.js"),
      ...sheets("assets/css/admin.css"),
      "src/main.js": 'import "./main.css";',
      "src/main.css": '@import "../assets/css/*.css";',
    },
    config: `entry: { main: "./src/main.js", admin: "./src/admin.js" }, output: { path: here("assets"), filename: "js/[name].js" },
      plugins: [new Extract({ filename: "css/[name].css" })]`,
  },
  "a script by hand, with the name of an entry that is a stylesheet": {
    files: { ...named("c/btn/btn.js"), ...sheets("c/btn/style.css"), "src/main.js": 'import "../c/**/*.js";' },
    config: `entry: { "js/main": "./src/main.js", "c/btn/btn": "./c/btn/style.css" }, output: { path: here("") },
      plugins: [new Extract(), new (require("webpack-remove-empty-scripts"))()]`,
    only: "webpack",
  },
  "an image with a date for a hash": {
    files: {
      "public/images/screenshot-20240315.png": "a",
      "public/images/logo.png": "b",
      "src/index.js": imported("../public/images/*.png"),
    },
    config: 'output: { path: here("public"), assetModuleFilename: "images/[name]-[hash:8][ext]" }',
  },
  "assets in a folder of their own": {
    files: ICON,
    config: 'output: { path: here(""), filename: "dist/[name].js", assetModuleFilename: "dist/img/[name][ext]" }',
  },
  "assets that a function names": {
    files: ICON,
    config: 'output: { path: here(""), assetModuleFilename: () => "img/[name][ext]" }',
  },
  "assets that a function gives a hash": {
    files: ICON,
    config: 'output: { path: here(""), assetModuleFilename: () => "img/[name].[hash][ext]" }',
  },
  "an entry that is a function": {
    files: { ...named("src/a.js"), "src/index.js": 'import "./*.js";' },
    config: 'entry: () => ({ app: "./src/index.js" }), output: { path: here("src") }',
  },
};

describe.each(["webpack", "@rspack/core"])("under %s, each build has the sources alone and says nothing", (bundler) => {
  test.each(Object.entries(LAYOUTS).filter(([, { only = bundler }]) => only === bundler))(
    "%s",
    async (_, { files, config }) => {
      const project = withAssets(files, config);
      const expected = Object.keys(files).sort();
      expect(sourcesIn(await buildInProcess(project, bundler, { cached: true }))).toEqual(expected);
      const count = listing(project.dir);
      for (let round = 0; round < 2; round++)
        expect(sourcesIn(await buildInProcess(project, bundler, { cached: round === 0 }))).toEqual(expected);
      expect(listing(project.dir)).toBe(count);
    },
  );
});

test("a wrong guess that would fail a production build does not", async () => {
  const project = withAssets(
    { ...named("src/a.js"), "src/index.js": 'import "./*.js";', "src/out.js": "cut short (" },
    'output: { path: here("src"), filename: () => "out.js" }',
  );
  expect(sourcesIn(await buildInProcess(project, "webpack", { mode: "production" }))).toEqual([
    "src/a.js",
    "src/index.js",
  ]);
  expect(project.read("src/out.js")).not.toContain("cut short");
});

test.each(["webpack", "@rspack/core"])("a watcher under %s says what a cold build says", async (bundler) => {
  const { files, config } = LAYOUTS["an image with a date for a hash"];
  const project = withAssets(files, config);
  await buildInProcess(project, bundler);
  const watched = await watchInProcess(project, bundler);
  expect(sourcesIn(watched.latest())).toEqual(Object.keys(files).sort());
  const added = { "public/images/chart-20250101.png": "c" };
  project.write(added);
  await eventually(() => expect(sourcesIn(watched.latest())).toEqual(Object.keys({ ...files, ...added }).sort()));
  await settled(watched);
});

test("one mode's leftovers among the sources get a warning from the other, whose advice works", async () => {
  const project = withAssets(
    { ...named("src/a.js", "lazy.js"), "src/index.js": 'import "./*.js"; import("../lazy.js").then(console.log);' },
    'output: { path: here("src"), filename: mode === "production" ? "[name].[contenthash:8].js" : "[name].js" }',
  );
  const sources = ["lazy.js", "src/a.js", "src/index.js"];
  expect(sourcesIn(await buildInProcess(project))).toEqual(sources);
  let ignored = "";
  for (const mode of ["production", "development"]) {
    const [warning, ...rest] = sourcesIn(await buildInProcess(project, "webpack", { mode }));
    expect([warning, rest]).toEqual([expect.stringContaining("an earlier build wrote it"), sources]);
    ignored = JSON.parse(`[${/Add (.*) to "ignore"/.exec(warning)![1]}]`).join("|");
  }
  project.write({
    "src/index.js": project.read("src/index.js").replace('.js";', `.js" with { ignore: "@(${ignored})" };`),
  });
  expect(sourcesIn(await buildInProcess(project))).toEqual(sources);
});
