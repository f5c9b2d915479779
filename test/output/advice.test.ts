import webpack from "webpack";
import { GlobEntryPlugin, globEntries } from "glob-import-loader";
import { attempt, build, failure, type Setup } from "../support/build";
import { readAdvice } from "../support/output/hosts";
import { createProject, modules, sheets, type Files, type Project } from "../support/project";

const into = (project: Project, folder: string, filename = "main.js"): Setup => ({
  output: { path: project.path(folder), filename },
});
const importing = (pattern: string, files: Files) => createProject({ ...files, "index.js": `import "${pattern}";` });

test("the error names the glob and the file, lists what its advice leaves out, and ends in that", async () => {
  const project = importing("./js/*.js", modules("js/a.js", "js/b-20240315.js", "js/main-carousel.js"));
  const message = await failure(project, into(project, "js", "main-[contenthash:8].js"));
  expect(message.replaceAll(`${project.dir}/`, "").split("\n")).toEqual([
    expect.stringMatching(
      /^index\.js:1:8: "\.\/js\/\*\.js": the build would write js\/main-\w{8}\.js, which this glob matches\.$/,
    ),
    "So the build writes nothing. If that is a source, move it or the output.",
    "If it is output, put the last line in the options of glob-import-loader.",
    "That leaves out these files on disk, so check that none is a source:",
    "  js/main-carousel.js",
    'ignore: ["./js/main-????????.js"]',
  ]);
});

test("the advice for a hash covers the next entry, and no later source with a word in the hash's place", async () => {
  const project = importing("./js/**/*.js", modules("js/a.js"));
  const ignore = readAdvice(await failure(project, into(project, "js", "main-[contenthash:8].js")));
  project.write(modules("js/admin/user-settings.js"));
  const { stats } = await build(project, { ...into(project, "js", "next-[contenthash:8].js"), options: { ignore } });
  const bundled = [...stats.compilation.modules].map((it) => (it as webpack.NormalModule).resource);
  expect(bundled).toContain(project.path("js/admin/user-settings.js"));
});

test.each<[string, string, string[], [folder: string, filename?: string], string[]]>([
  ["the outermost folder with no source", "./s/**/*.js", ["s/a.js"], ["s/static/js"], ["./s/static/**"]],
  ["a folder with a hash", "./s/**/*.js", ["s/a.js"], ["s/v-[fullhash:8]"], ["./s/v-????????/**"]],
  ["a dist in each component", "./s/**/*.js", ["s/a/a.js"], ["", "s/a/dist/main.js"], ["./s/**/dist/**"]],
  ["an ending", "./s/*.js", ["s/a.js"], ["s", "main.min.js"], ["./s/**/*.min.js"]],
  ["an ending that a deeper source has too", "./s/**/*.js", ["s/v/a.min.js"], ["s", "main.min.js"], ["./s/*.min.js"]],
  ["a name, where a source has that ending", "./s/*.js", ["s/a.min.js"], ["s", "main.min.js"], ["./s/main.min.js"]],
  ["a name that a deeper source has too", "./s/**/*.js", ["s/a/main.js"], ["s"], ["./s/main.js"]],
  ["a folder with the base's name", "./s/**/*.js", ["s/a.js"], ["s/s"], ["./s/s/**"]],
  ["a name with pattern syntax", "./s/*.js", ["s/a.js"], ["s", "{a,b}(*).js"], ["./s/[{]a,b}[(][*]).js"]],
  ["a folder that would be a module", "./s/*", ["s/a.js"], ["s/web", "index.js"], ["./s/web/**"]],
  ["an extension that is left off", "./s/*/main", ["s/a/main.js"], ["s/web"], ["./s/web/**"]],
])("the advice for %s", async (...[, pattern, sources, [folder, filename], advice]) => {
  const project = importing(pattern, modules(...sources));
  const setup = into(project, folder, filename);
  expect(readAdvice(await failure(project, setup))).toEqual(advice);
  for (const round of [1, 2]) {
    const { stats } = await build(project, { ...setup, options: { ignore: advice } });
    const bundled = [...stats.compilation.modules].flatMap((it) => (it as webpack.NormalModule).resource ?? []);
    expect([round, bundled]).toEqual([round, ["index.js", ...sources].map((it) => project.path(it))]);
  }
});

test("the advice keeps the option's own patterns, and spares another glob's source", async () => {
  const project = createProject({
    ...modules("js/a.js", "js/a.test.js", "lib/main.js"),
    "index.js": 'import "./js/*.js"; import "./lib/*.js";',
  });
  const ignore = readAdvice(await failure(project, { ...into(project, "js"), options: { ignore: "*.test.js" } }));
  expect(ignore).toEqual(["*.test.js", "./js/main.js"]);
  const { log } = (await build(project, { ...into(project, "js"), options: { ignore } })).run();
  expect(log).toEqual(["js/a.js", "lib/main.js"]);
});

test("the advice spares a glob that is written later", async () => {
  const project = importing("./js/*.js", modules("js/a.js", "pages/settings.js"));
  const setup = into(project, "js", "[contenthash:8].js");
  const ignore = readAdvice(await failure(project, setup));
  project.write({ "index.js": 'import "./js/*.js"; import "./pages/*.js";' });
  const { stats } = await build(project, { ...setup, options: { ignore } });
  expect(stats.compilation.fileDependencies).toContain(project.path("pages/settings.js"));
});

test("the rule holds with this loader twice in a chain", async () => {
  const project = importing("./js/*.js", modules("js/main.js"));
  const rules = [{ test: /js$/, use: ["glob-import-loader", "glob-import-loader"] }];
  expect(await failure(project, { ...into(project, "js"), rules })).toContain("would overwrite");
});

test("a mistake in an earlier glob leaves a later one's matches safe", async () => {
  const project = createProject({
    ...modules("js/main.js"),
    "index.js": 'import all from "./gone/*.js"; import "./js/*.js";',
  });
  const before = project.read("js/main.js");
  const { errors } = await attempt(project, into(project, "js"));
  expect(errors).toEqual([expect.stringContaining("leads to no folder"), expect.stringContaining("would overwrite")]);
  expect(project.read("js/main.js")).toBe(before);
});

describe("a file that is not there yet counts", () => {
  test("in a base that the build would make", async () => {
    const project = importing("./js/*.js", {});
    expect(await failure(project, into(project, "js"))).toMatch(/would write \S*js\/main\.js/);
  });

  test("behind a symlink", async () => {
    const project = importing("./s/**/*.js", modules("s/a.js", "web/b.js")).link("s/deep/link", "web");
    expect(readAdvice(await failure(project, into(project, "web")))).toEqual(["./s/deep/link/main.js"]);
  });

  test("for a glob with a variable", async () => {
    const files = { ...modules("l/fr/a.js"), "index.js": "export default (it) => import(`./l/${it}/*.js`);" };
    const project = createProject(files);
    expect(await failure(project, { output: { path: project.path("l/web") } })).toMatch(/would write \S*l\/web\//);
  });

  test("for a stylesheet, unless it is the compiled twin of a match", async () => {
    const files = { ...sheets("css/a.scss"), "index.js": 'import "./all.scss";', "all.scss": '@use "css/*";' };
    const project = createProject(files);
    expect(readAdvice(await failure(project, into(project, "css")))).toEqual(["css/main.css"]);
    await build(project, { ...into(project, "css"), extract: { filename: "a.css" } });
  });

  test("if a plugin adds it as late as `emit`", async () => {
    const project = importing("./js/*.js", modules("js/a.js"));
    const addLate = ({ hooks }: webpack.Compiler) =>
      hooks.emit.tap("late", (it) => it.emitAsset("js/a.js", new webpack.sources.RawSource("late")));
    const before = project.read("js/a.js");
    expect(await failure(project, { ...into(project, ""), plugins: [addLate] })).toMatch(/would overwrite/);
    expect(project.read("js/a.js")).toBe(before);
  });
});

describe("output that is left out in another way needs no ignore", () => {
  const plugins = () => [new GlobEntryPlugin()];
  test.each<[string, Setup]>([
    ["filter", { options: { filter: ({ file }) => !file.endsWith(".min.js") } }],
    ["an absolute ignore", { options: { ignore: "/**/*.min.js" } }],
    ['"!" in an entry', { entry: ["./js/*.js", "!./js/*.min.js"], plugins: plugins() }],
  ])("%s", async (_, setup) => {
    const project = importing("./js/*.js", modules("js/a.js"));
    for (let round = 0; round < 2; round++) await build(project, { ...into(project, "js", "a.min.js"), ...setup });
  });

  test("a hot update", async () => {
    const project = importing("./js/*", modules("js/a.js", "js/main.0123abcd.hot-update.js"));
    expect((await build(project)).run().log).toEqual(["js/a.js"]);
  });

  test("a config whose clean keeps the sources", async () => {
    const project = importing("./js/a*.js", modules("js/a.js"));
    const output = { path: project.path("js"), clean: { keep: /^a/ } };
    expect((await build(project, { output })).run().log).toEqual(["js/a.js"]);
  });
});

test("an image that is changed on its way onto itself is refused", async () => {
  const project = importing("./img/*.png", { "img/a.png": "a", "img/b.png": "b" });
  const shrink = ({ hooks }: webpack.Compiler) =>
    hooks.thisCompilation.tap("shrink", (compilation) =>
      compilation.hooks.processAssets.tap("shrink", () => {
        compilation.updateAsset("img/a.png", new webpack.sources.RawSource(""));
      }),
    );
  const { errors } = await attempt(project, {
    output: { path: project.dir, assetModuleFilename: "img/[name][ext]" },
    rules: [
      { test: /js$/, loader: "glob-import-loader" },
      { test: /png$/, type: "asset/resource" },
    ],
    plugins: [shrink],
  });
  expect([errors, project.read("img/a.png")]).toEqual([[expect.stringMatching(/overwrite \S*a\.png, /)], "a"]);
});

test("a wildcard enters the dist that the pattern spells or the importer lies in, and any that holds no output", async () => {
  const project = importing("./**/*.page.js", modules("dist/a.page.js", "build/b.page.js"));
  const setup = into(project, "dist/web");
  expect((await build(project, setup)).run().log).toEqual(["build/b.page.js"]);
  project.write({ "index.js": 'import "./{build,dist}/*.page.js";' });
  expect((await build(project, setup)).run().log).toEqual(["build/b.page.js", "dist/a.page.js"]);
  project.write({ "dist/index.js": 'import "../*/*.page.js";' });
  expect((await build(project, { ...setup, entry: "./dist/index.js" })).run().log).toHaveLength(2);
});

test("globEntries() stays out of the dist in its context", () => {
  const project = createProject({ "a.html": "", "dist/a.html": "", "docs/dist/b.html": "" });
  expect(globEntries({ "[dir][name]": "./**/*.html" }, { context: project.dir })).toEqual({
    a: "./a.html",
    "docs/dist/b": "./docs/dist/b.html",
  });
});
