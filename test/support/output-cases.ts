import fs from "node:fs";
import { buildInProcess, contentOf, projectOf, scripts, watchInProcess } from "./bundler";
import { sheets, type Files, type Project, type Toolset } from "./project";
import { eventually, settled } from "./watch";

export const RECORD = "node_modules/.cache/glob-import-loader/output.json";

const entries = (entry: string, output: string, plugins = "") =>
  `{ entry: ${entry}, output: { ${output} }, plugins: [globs(), ${plugins}] }`;
const BESIDE = 'path: here("js"), filename: "[name].min.js"';
const SOURCES = scripts("js/footer.js", "js/header.js");

/** What entries that write among their sources must do, in any version of either bundler. */
export function describeOutputBesideSources(bundler: string, toolset: Toolset = "newest") {
  const build = async (project: Project, settings = {}) => {
    const { errors, warnings, modules } = await buildInProcess(project, bundler, { mode: "production", ...settings });
    // Webpack has a warning of its own for a file outside output.path.
    const ours = warnings.filter((it) => !it.includes("allowOutside"));
    return { errors, warnings: ours, modules: modules!.filter((it) => !/^\.\.|node_modules/.test(it)) };
  };
  const clean = (files: Files) => ({ errors: [], warnings: [], modules: Object.keys(files).sort() });

  test.each<[string, Files, string, RegExp, ((project: Project) => unknown)?]>([
    [
      "a script with the bundle's name and no final line break",
      { ...SOURCES, "js/app.js": "console.log(1);" },
      entries('{ app: "./js/*.js" }', 'path: here("js")'),
      /overwrite \S*js\/app\.js/,
    ],
    [
      "a script with the bundle's name, among others in an output folder that the pattern does not name",
      { ...SOURCES, ...scripts("js/lib/app.js", "js/lib/helper.js") },
      entries('{ app: "./js/**/*.js" }', 'path: here("js/lib")'),
      /overwrite \S*js\/lib\/app\.js/,
    ],
    [
      "a stylesheet with the name of the extracted one",
      sheets("css/a.css", "css/style.css"),
      `{ entry: { style: "./css/*.css" }, output: { path: here() }, module: { rules: [styles] },
        plugins: [globs(), new Extract({ filename: "css/[name].css" })] }`,
      /overwrite \S*css\/style\.css/,
    ],
    [
      "each script by its own bundle",
      SOURCES,
      entries('{ "[name]": "./js/*.js" }', 'path: here("js")'),
      /overwrite \S*footer\.js \(and 1 more/,
    ],
    [
      "by a key that leaves the output folder",
      SOURCES,
      entries('{ "../js/[name]": "./js/*.js" }', ""),
      /overwrite \S*js\/footer\.js/,
    ],
    [
      "by a link in the output folder",
      SOURCES,
      entries('{ "to/[name]": "./js/*.js" }', ""),
      /overwrite \S*js\/footer\.js/,
      (project) => project.link("dist/to", "js"),
    ],
    [
      "by output.clean",
      SOURCES,
      entries('{ "[name]": "./js/*.js" }', `${BESIDE}, clean: true`),
      /clean would delete \S*js\/footer\.js/,
    ],
    [
      "by output.clean, in a folder that the pattern does not name",
      { ...SOURCES, ...scripts("js/out-dir/legacy.js") },
      entries('{ "[name]": "./js/**/*.js" }', 'path: here("js/out-dir"), filename: "[name].min.js", clean: true'),
      /clean would delete \S*legacy\.js/,
    ],
    [
      "a script beside one of the same name",
      scripts("js/app.js", "js/app.mjs"),
      entries('{ "[name]": "./js/*.{js,mjs}" }', 'path: here("js")'),
      /overwrite \S*app\.js/,
    ],
    [
      "a stylesheet with a namesake in another folder",
      sheets("css/parts/style.scss", "css/style.css"),
      `{ entry: { style: "./css/**/*.{css,scss}" }, output: { path: here("css") }, module: { rules: [styles] }, plugins: [globs(), new Extract()] }`,
      /overwrite \S*css\/style\.css/,
    ],
  ])("no source is lost: %s", async (...[, files, config, message, prepare]) => {
    const project = projectOf(files, config, toolset);
    prepare?.(project);
    const before = contentOf(project, ".");
    const { errors } = await build(project, { mode: "development" });
    expect([errors, contentOf(project, ".")]).toEqual([[expect.stringMatching(message)], before]);
  });

  test("a watcher builds once the file that was in the way is deleted", async () => {
    const files = { ...SOURCES, ...scripts("js/app.js") };
    const project = projectOf(files, entries('{ app: "./js/*.js" }', 'path: here("js")'), toolset);
    const watched = await watchInProcess(project.backdate(), bundler);
    await settled(watched);
    expect(watched.latest().errors).toHaveLength(1);
    project.remove("js/app.js");
    await eventually(() => expect(project.read("js/app.js")).toContain("footer"));
  });

  test("output.clean may keep the sources", async () => {
    const config = entries('{ "[name]": "./js/*.js" }', `${BESIDE}, clean: { keep: /er\\.js$/ }`);
    expect(await build(projectOf(SOURCES, config, toolset))).toEqual(clean(SOURCES));
  });

  test("a bundle of ours among its sources is replaced, and is a source once somebody has edited it", async () => {
    const project = projectOf(SOURCES, entries('{ app: "./js/*.js" }', 'path: here("js")'), toolset);
    for (const text of ["first", "second"]) {
      expect(await build(project.write({ "js/header.js": `console.log("${text}");` }))).toEqual(clean(SOURCES));
      expect(project.read("js/app.js")).toContain(text);
    }
    project.remove(RECORD);
    expect(await build(project)).toEqual(clean(SOURCES));
    expect((await build(project.write({ "js/app.js": "// mine" }))).errors).toHaveLength(1);
    expect(project.read("js/app.js")).toBe("// mine");
  });

  test("a bundle of ours that `git checkout` has brought back is replaced", async () => {
    const project = projectOf(SOURCES, entries('{ app: "./js/*.js" }', 'path: here("js")'), toolset);
    await build(project);
    const committed = project.read("js/app.js");
    await build(project.write({ "js/header.js": "console.log(2);" }));
    project.write({ "js/app.js": committed, "js/header.js": "console.log(3);" });
    expect(await build(project)).toEqual(clean(SOURCES));
  });

  test.each([
    ["in a folder of its own", '{ app: "./js/**/*.js" }', 'path: here("js/dist")'],
    ["in such a folder with an unusual name", '{ "[name]": "./js/**/*.js" }', 'path: here("js/web")'],
    ["in such a folder that is cleaned", '{ app: "./js/**/*.js" }', 'path: here("js/web"), clean: true'],
    ["called .min.js", '{ app: "./js/*.js" }', BESIDE],
    ["with a source map", '{ app: "./js/*.js" }, devtool: "source-map"', 'path: here("js")'],
    ["with a minified runtime", '{ app: "./js/*.js" }', 'path: here("js")', "module.exports = Math.random();"],
  ])("in a new clone, an outdated bundle %s is replaced", async (...[, entry, output, footer]) => {
    const project = projectOf(
      { ...SOURCES, ...(footer && { "js/footer.js": footer }) },
      entries(entry, output),
      toolset,
    );
    await build(project);
    project.remove(RECORD);
    expect(await build(project.write({ "js/header.js": "console.log(2);" }))).toEqual(clean(SOURCES));
  });

  test.each([
    ["an import", '{ bundle: "./index.js" }', ["index.js"]],
    ["entries", '{ "[name]": "./js/*.js" }', []],
  ])("in a new clone, the other mode's bundle is skipped with a warning, by %s", async (_, entry, more) => {
    const output = 'path: here("js"), filename: mode === "production" ? "[name].min.js" : "[name].dev.js"';
    const project = projectOf({ ...SOURCES, "index.js": 'import "./js/*.js";' }, entries(entry, output), toolset);
    await build(project, { mode: "development" });
    project.remove(RECORD);
    expect(await build(project)).toEqual({
      errors: [],
      warnings: [expect.stringMatching(/\.dev\.js .*is skipped/s)],
      modules: [...more, ...Object.keys(SOURCES)],
    });
  });

  test("digits in a name are no evidence, and the output of a source that is gone makes no entry", async () => {
    const files = { ...SOURCES, ...scripts("js/report-20240315.js", "js/report.js") };
    const project = projectOf(files, entries('{ "[name]": "./js/*.js" }', BESIDE), toolset);
    for (let round = 0; round < 2; round++) expect(await build(project)).toEqual(clean(files));
    project.rename("js/footer.js", "js/bottom.js");
    expect((await build(project)).warnings).toEqual([
      expect.stringMatching(/footer\.min\.js is skipped.*another machine/s),
    ]);
    expect(fs.readdirSync(project.path("js")).filter((it) => it.includes("min.min"))).toEqual([]);
  });

  test("a script that a plugin copies there gives equal builds, with or without the record", async () => {
    const copy = `(it) => it.hooks.thisCompilation.tap("copy", (c) => c.hooks.processAssets.tap({ name: "copy", stage: 4000 }, () =>
      c.emitAsset("vendor.js", new it.webpack.sources.RawSource("var vendor = 1;\\n"))))`;
    const project = projectOf(SOURCES, entries('{ "[name]": "./js/*.js" }', BESIDE, copy), toolset);
    await build(project);
    const first = contentOf(project, "js");
    for (const hasRecord of [true, false]) {
      if (!hasRecord) project.remove(RECORD);
      expect([await build(project), contentOf(project, "js")]).toEqual([clean(SOURCES), first]);
    }
  });

  test("a key that leads back to the sources builds once", async () => {
    const project = projectOf(SOURCES, entries('{ "../js/[name].min": "./js/*.js" }', ""), toolset);
    for (let round = 0; round < 2; round++) {
      const watched = await watchInProcess(project.backdate(), bundler);
      await settled(watched);
      // Webpack depends on the folders of its modules, and may take a new name in one for a change while its watcher starts.
      expect(watched.builds.length).toBeLessThanOrEqual(2 - round);
      expect(Object.keys(contentOf(project, "js"))).toEqual([
        "footer.js",
        "footer.min.js",
        "header.js",
        "header.min.js",
      ]);
      await watched.stop();
      project.remove(RECORD);
    }
  });

  test("a wrong guess leaves nothing on disk, also where the config has no plugin", async () => {
    const files = { "src/logo.png": "logo", "src/index.js": 'import all from "./*.png"; console.log(all);' };
    const config = `{ entry: "./src/index.js", output: { path: here("src"), assetModuleFilename: () => "[name]-[contenthash:8][ext]" },
      module: { rules: [ours, { test: /png$/, type: "asset/resource" }] } }`;
    const project = projectOf(files, config, toolset);
    await build(project, { isBare: true });
    const first = contentOf(project, "src");
    project.remove(RECORD);
    expect([await build(project, { isBare: true }), contentOf(project, "src")]).toEqual([clean(files), first]);
  });
}
