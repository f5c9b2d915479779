import fs from "node:fs";
import { buildInProcess, contentOf, projectOf, scripts, watchInProcess } from "../support/bundler";
import { RECORD } from "../support/output-cases";
import type { Project } from "../support/project";
import { eventually, settled } from "../support/watch";

const FILES = { ...scripts("src/a.js"), "src/index.js": 'import "./*.js";' };
const CLEAN = { errors: [], warnings: [], modules: ["src/a.js", "src/index.js"] };
const into = (output: string, more = "") => `{ entry: "./src/index.js", output: { ${output} }, ${more} }`;
/** No template tells this name, so without the record the first pass bundles it. */
const UNTOLD = 'path: here("src"), filename: () => "out.js"';
const COUNT = '(it) => it.hooks.thisCompilation.tap("count", () => void console.log("pass"))';
const recorded = (project: Project) =>
  Object.keys(JSON.parse(project.read(RECORD))).map((it) => it.slice(project.dir.length + 1));

test("a project whose output is near no base has none", async () => {
  const project = projectOf(FILES, into(""));
  expect(await buildInProcess(project)).toMatchObject(CLEAN);
  expect(fs.existsSync(project.path("node_modules"))).toBe(false);
});

test.each<[string, (project: Project) => unknown, number]>([
  ["there", () => undefined, 1],
  ["missing", (project) => project.remove(RECORD), 2],
  ["cut short", (project) => project.write({ [RECORD]: project.read(RECORD).slice(0, 20) }), 2],
  [
    "of another shape",
    (project) => project.write({ [RECORD]: JSON.stringify({ [project.path("src/out.js")]: null, a: 1 }) }),
    2,
  ],
  ["old", (project) => project.write({ "src/out.js": "// from a colleague's build" }), 2],
  [
    "impossible to write",
    (project) => (project.remove("node_modules/.cache"), project.write({ "node_modules/.cache": "" })),
    2,
  ],
])("a record that is %s gives the same bytes", async (_, change, passes) => {
  const project = projectOf(FILES, into(UNTOLD, `plugins: [${COUNT}]`));
  await buildInProcess(project);
  const first = contentOf(project, "src");
  change(project);
  expect(await buildInProcess(project)).toMatchObject({ ...CLEAN, printed: "pass\n".repeat(passes) });
  expect(contentOf(project, "src")).toEqual(first);
});

test("it takes the files of two processes, and forgets those that are gone", async () => {
  const project = projectOf(FILES, into('path: here("src"), filename: settings.name'));
  await Promise.all(["x.js", "y.js"].map((name) => buildInProcess(project, "webpack", { name })));
  expect(recorded(project).length).toBeGreaterThan(0);
  for (const name of ["x.js", "y.js"]) await buildInProcess(project, "webpack", { name });
  expect(recorded(project).sort()).toEqual(["src/x.js", "src/y.js"]);
  project.remove("src/x.js");
  expect(await buildInProcess(project, "webpack", { name: "y.js" })).toMatchObject(CLEAN);
  expect(recorded(project)).toEqual(["src/y.js"]);
});

test("a build in memory neither records the file on disk nor forgets it", async () => {
  const project = projectOf(
    scripts("src/a.js"),
    '{ entry: "./src/*.js", output: { path: here("src") }, plugins: [globs()] }',
  );
  await buildInProcess(project, "webpack", { mode: "production" });
  const record = project.read(RECORD);
  expect((await buildInProcess(project, "webpack", { inMemory: true })).errors).toEqual([]);
  expect(project.read(RECORD)).toBe(record);
});

test("what a plugin copies out of the output folder is known", async () => {
  const copy = 'new (require("copy-webpack-plugin"))({ patterns: [{ from: "static", to: "../src" }] })';
  const project = projectOf(
    { ...FILES, ...scripts("static/v.js") },
    into("allowOutside: true", `plugins: [${copy}, ${COUNT}]`),
  );
  for (let round = 0; round < 2; round++)
    expect(await buildInProcess(project)).toMatchObject({ ...CLEAN, printed: "pass\n" });
});

describe("a further pass", () => {
  const MANIFEST = 'new (require("webpack-manifest-plugin").WebpackManifestPlugin)({ publicPath: "" })';
  const start = async (more: string) => {
    const project = projectOf(FILES, into('path: here("src"), filename: () => "out.[contenthash].js"', more));
    await buildInProcess(project, "webpack", { mode: "production" });
    const first = contentOf(project, "src");
    project.remove(RECORD);
    return { project, first };
  };

  test("leaves a manifest that names the final bundle", async () => {
    const { project, first } = await start(`plugins: [${MANIFEST}, ${COUNT}]`);
    project.remove("src/manifest.json");
    expect(await buildInProcess(project, "webpack", { mode: "production" })).toMatchObject({
      ...CLEAN,
      printed: "pass\npass\n",
    });
    expect(contentOf(project, "src")).toEqual(first);
  });

  test("is an ordinary rebuild in watch mode, after which the manifest is still written", async () => {
    const { project, first } = await start(`plugins: [${MANIFEST}]`);
    const watched = await watchInProcess(project.backdate(), "webpack", { mode: "production" });
    await settled(watched);
    expect([watched.builds[0].modules, contentOf(project, "src")]).toEqual([CLEAN.modules, first]);
    project.write({ "src/a.js": 'console.log("edited");' });
    await eventually(() =>
      expect(project.read(`src/${JSON.parse(project.read("src/manifest.json"))["main.js"]}`)).toContain("edited"),
    );
  });

  test("touches no asset after the seal", async () => {
    const { project, first } = await start("experiments: { backCompat: false }");
    expect(await buildInProcess(project, "webpack", { mode: "production" })).toMatchObject({ ...CLEAN, printed: "" });
    expect(contentOf(project, "src")).toEqual(first);
  });
});

test.each(["webpack", "@rspack/core"])(
  "under %s, the types have the files of the bundle, by the build and by the command",
  async (bundler) => {
    const index = 'import all from "../public/images/*.png" with { shape: "object" }; console.log(all);';
    const project = projectOf(
      { "public/images/shot-20240315.png": "a", "src/index.js": index },
      into(
        'path: here("public"), assetModuleFilename: "images/[name]-[hash:8][ext]"',
        'module: { rules: [{ ...ours, options: { types: "glob.d.ts" } }, { test: /png$/, type: "asset/resource" }] }',
      ),
    );
    for (const hasRecord of [false, true, false]) {
      if (!hasRecord) fs.rmSync(project.path(RECORD), { force: true });
      expect((await buildInProcess(project, bundler)).modules).toEqual([
        "public/images/shot-20240315.png",
        "src/index.js",
      ]);
      expect([...new Set(project.read("glob.d.ts").match(/shot-[\w-]+/g))]).toEqual(["shot-20240315"]);
      expect(project.cli("types", "--check", "--out", "glob.d.ts").status).toBe(0);
    }
    project.remove(RECORD);
    expect(project.cli("types", "--check", "--out", "glob.d.ts").status).toBe(0);
  },
);

test("a lazy file with digits in its name is a source beside its own chunk", async () => {
  const files = {
    ...scripts("src/report-20240315.js"),
    "src/index.js": 'import all from "./*.js" with { load: "lazy", chunkName: "[name]" }; console.log(all);',
  };
  const project = projectOf(files, into('path: here("src"), filename: "[name].min.js"'));
  for (const hasRecord of [false, true, false]) {
    if (!hasRecord) fs.rmSync(project.path(RECORD), { force: true });
    expect(await buildInProcess(project)).toMatchObject({
      errors: [],
      warnings: [],
      modules: Object.keys(files).sort(),
    });
    expect(Object.keys(contentOf(project, "src"))).toHaveLength(4);
  }
});
