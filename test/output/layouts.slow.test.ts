import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { buildInProcess, projectOf, watchInProcess, type Report } from "../support/bundler";
import { LOADER, named, type Files } from "../support/project";
import { runs } from "../support/seed";
import { eventually, settled } from "../support/watch";

// Each project is built by two processes in turn, since the first has no output to mistake.

/** Each of `configs` is code. Every build writes something new, so a watcher that hears of its own output never rests. */
const everChanging = (files: Files, ...configs: string[]) =>
  projectOf(
    files,
    `((all) => (all[1] ? all : all[0]))([${configs}].map((config) => ({ ...config,
      cache: cached ? { type: "filesystem", name: config.name, cacheDirectory: here("../cache") } : undefined,
      plugins: [...(settings.isSteady ? [] : [new bundler.BannerPlugin(() => "build " + Math.random())]), ...(config.plugins ?? [])] })))`,
  );

const sourcesIn = ({ modules }: Report) =>
  modules!.filter((it) => !/webpack\.config|config-loader|node_modules|^\.\./.test(it));

const layout = fc.record({
  folder: fc.constantFrom(
    "dist",
    "app",
    "app/js",
    "app/dist",
    "app/build/web",
    "app/static/modern/js",
    "app/[fullhash]",
  ),
  filename: fc.constantFrom("bundle.js", "[name].js", "[name].[contenthash:8].js", "js/[name].bundle.js"),
  pattern: fc.constantFrom("./**/*.js", "./**/*.{js,jsx}", "./js/**/*.js", "./{js,lib,static}/**/*.js", "../app/**/*"),
  sourceInOutput: fc.constantFrom(undefined, "own.js", "widgets/own.js"),
  chunk: fc.constantFrom("", 'import("../lazy.js");', 'import(/* webpackChunkName: "named" */ "../lazy.js");'),
  second: fc.constantFrom(undefined, undefined, "app/ssr", "app/static/legacy/js", "app/js"),
  waitsForFirst: fc.boolean(),
  inMemory: fc.constantFrom(false, false, true),
  bundler: fc.constantFrom("webpack", "webpack", "@rspack/core"),
});

test.each(fc.sample(layout, { ...runs(16), unbiased: true }))(
  "the sources or a warning, and then rest: %j",
  async (it) => {
    const own = it.sourceInOutput && !it.folder.includes("[") ? [`${it.folder}/${it.sourceInOutput}`] : [];
    const sources = ["app/js/a.js", "app/lib/b.js", ...own];
    const first = `{ name: "a", entry: "./app/index.js", output: { path: here("${it.folder}"), filename: "${it.filename}" } }`;
    const second = `{ name: "b", entry: "./app/index.js", dependencies: ${it.waitsForFirst ? '["a"]' : "[]"},
    output: { path: here("${it.second}"), filename: "second.js" } }`;
    const files = { ...named(...sources, "lazy.js"), "app/index.js": `import "${it.pattern}"; ${it.chunk}` };
    const project = everChanging(files, first, ...(it.second ? [second] : []));
    const reach = it.pattern.startsWith("./js")
      ? /^app\/js\//
      : it.pattern.startsWith("./{")
        ? /^app\/(js|lib|static)\//
        : /^app\//;
    const expectSources = (report: Report) => {
      expect(report.errors).toEqual([]);
      // With nothing but certain names in play, there is no excuse for a warning.
      const mayDoubt = own.length > 0 || it.chunk !== "" || it.second !== undefined;
      if (mayDoubt && report.warnings.some((warning) => warning.includes('"ignore"'))) return;
      const expected = [
        "app/index.js",
        ...sources.filter((file) => reach.test(file)),
        ...(it.chunk ? ["lazy.js"] : []),
      ];
      expect([sourcesIn(report), report.warnings]).toEqual([expected.sort(), []]);
    };

    expectSources(await buildInProcess(project, it.bundler));
    const watched = await watchInProcess(project, it.bundler, { inMemory: it.inMemory });
    expectSources(watched.builds[0]);
    await settled(watched);
    sources.push("app/js/new.js");
    project.write(named("app/js/new.js"));
    await eventually(() => expect(watched.builds.some((build) => build.modules?.includes("app/js/new.js"))).toBe(true));
    await settled(watched);
    expectSources({
      ...watched.builds.findLast((build) => build.modules)!,
      warnings: watched.builds.flatMap((build) => build.warnings),
    });
  },
);

describe("output is not bundled", () => {
  test.each(["webpack", "@rspack/core"])("js/bundle.js beside the sources, under %s", async (bundler) => {
    const files = { ...named("js/a.js", "lazy.js"), "index.js": 'import "./js/*.js"; import("./lazy.js");' };
    const project = everChanging(
      files,
      '{ entry: "./index.js", devtool: "source-map", output: { path: here("js"), filename: "bundle.js" } }',
    );
    await buildInProcess(project, bundler);
    const watched = await watchInProcess(project, bundler);
    await settled(watched);
    expect([sourcesIn(watched.latest()), watched.latest().warnings]).toEqual([["index.js", "js/a.js", "lazy.js"], []]);
  });

  test.each([false, true])(
    "a server that is built after the client gives a warning in every run, cached: %s",
    async (cached) => {
      const project = everChanging(
        { ...named("app/a.js", "server.js"), "app/index.js": 'import "./**/*.js";' },
        '{ name: "client", entry: "./app/index.js", output: { path: here("dist") } }',
        '{ name: "server", dependencies: ["client"], entry: "./server.js", module: {}, output: { path: here("app/ssr") } }',
      );
      const build = async () =>
        (await buildInProcess(project.backdate(), "webpack", { cached, isSteady: true })).warnings;
      expect(await build()).toEqual([]);
      for (let round = 0; round < 3; round++) {
        expect(await build()).toEqual([
          expect.stringMatching(/index.js:1:8: .*ssr\/main.js is skipped.*Add "ssr\/\*\*"/),
        ]);
      }
      project.remove("node_modules/.cache");
      expect(await build()).toEqual([
        expect.stringMatching(/index.js:1:8: .*ssr\/main.js is a build's output.*Add "ssr\/main.js" to "ignore"/),
      ]);
      project.write({ "app/index.js": 'import "./**/*.js" with { ignore: "ssr/main.js" };' });
      expect(await build()).toEqual([]);
    },
  );

  test.each(["./**/*.{js,jsx}", "./**/js/*.js"])(
    "two configs whose folders are both called js, with %s",
    async (pattern) => {
      const config = (name: string) =>
        `{ name: "${name}", entry: "./app/index.js", output: { path: here("app/static/${name}/js") } }`;
      const project = everChanging(
        { ...named("app/js/a.js"), "app/index.js": `import "${pattern}";` },
        config("modern"),
        config("legacy"),
      );
      await buildInProcess(project);
      const watched = await watchInProcess(project);
      await settled(watched);
      expect([sourcesIn(watched.builds[0]), watched.latest().warnings]).toEqual([["app/index.js", "app/js/a.js"], []]);
    },
  );

  test.each(["dist", "web"])("under thread-loader, in %s", async (folder) => {
    const rules = `[{ test: /\\.js$/, use: ["thread-loader", ${JSON.stringify(LOADER)}] }]`;
    const config = `{ entry: "./src/index.js", output: { path: here("src/${folder}") }, module: { rules: ${rules} } }`;
    const project = everChanging({ ...named("src/a.js"), "src/index.js": 'import "./**/*.js";' }, config);
    const watched = await watchInProcess(project);
    project.write(named("src/b.js"));
    await eventually(() => expect(watched.latest().modules).toContain("src/b.js"));
    await settled(watched);
    expect([sourcesIn(watched.latest()), watched.latest().warnings]).toEqual([
      ["src/a.js", "src/b.js", "src/index.js"],
      [],
    ]);
  });

  test("what a plugin copies", async () => {
    const plugins = '[new (require("copy-webpack-plugin"))({ patterns: [{ from: "static", to: "vendor" }] })]';
    const files = { ...named("src/a.js", "static/v.js"), "src/index.js": 'import "./**/*.js";' };
    const project = everChanging(
      files,
      `{ entry: "./src/index.js", plugins: ${plugins}, output: { path: here("src/web"), filename: "b.js" } }`,
    );
    await buildInProcess(project);
    const report = await buildInProcess(project);
    expect([sourcesIn(report), report.warnings]).toEqual([["src/a.js", "src/index.js"], []]);
  });
});

describe("sources are not lost", () => {
  const theme = (pattern: string, filename: string) =>
    everChanging(
      { ...named("assets/js/widgets/a.js", "assets/vendor/v.js"), "src/index.js": `import "${pattern}";` },
      `{ entry: "./src/index.js", output: { path: here("assets/js"), filename: "${filename}" } }`,
    );
  const all = ["assets/js/widgets/a.js", "assets/vendor/v.js", "src/index.js"];

  test.each([
    ["../assets/**/*.js", "bundle.js"],
    ["../assets/{js/widgets,vendor}/*.js", "bundle.js"],
    ["../assets/{js/widgets,vendor}/*.js", "[name].js"],
  ])("%s, with output %s", async (pattern, filename) => {
    const project = theme(pattern, filename);
    await buildInProcess(project);
    const watched = await watchInProcess(project);
    expect([sourcesIn(watched.latest()), watched.latest().warnings]).toEqual([all, []]);
    project.write(named("assets/js/widgets/b.js"));
    await eventually(() => expect(watched.latest().modules).toContain("assets/js/widgets/b.js"));
  });

  test("one that a chunk could be called gives a warning in every cached run, and list gives the reason", async () => {
    const project = theme("../assets/**/*.js", "[name].js");
    for (let round = 0; round < 3; round++) {
      expect((await buildInProcess(project.backdate(), "webpack", { cached: true, isSteady: true })).warnings).toEqual([
        expect.stringMatching(
          /widgets\/a.js is skipped.*"js\/widgets\/\*\*" to "ignore".*"..\/assets\/js\/widgets\/\*"/,
        ),
      ]);
    }
    project.write({ "plain.config.js": 'module.exports = require("./webpack.config.js")({ isSteady: true });' });
    expect(project.cli("list", "src/index.js", "-c", "plain.config.js").stdout.match(/skipped.*/g)).toEqual([
      "skipped  assets/js/main.js (written by a build)",
      "skipped  assets/js/widgets/a.js (may be old output, going by its place and name)",
    ]);
  });

  test.each([true, false])("images that are written to where they lie, in memory: %s", async (inMemory) => {
    const index = 'import all from "../public/img/*.png"; console.log(all);';
    const project = everChanging(
      { "public/img/a.png": "a", "src/index.js": index },
      `{ entry: "./src/index.js", output: { path: here("public"), assetModuleFilename: "img/[name][ext]" },
        module: { rules: [{ test: /js$/, loader: ${JSON.stringify(LOADER)} }, { test: /png$/, type: "asset/resource" }] } }`,
    );
    const watched = await watchInProcess(project, "webpack", { inMemory });
    project.write({ "public/img/c.png": "c" });
    await eventually(() => expect(watched.latest().modules).toContain("public/img/c.png"));
    project.write({ "src/index.js": `${index} // saved` });
    await settled(watched);
    expect([sourcesIn(watched.latest()), watched.latest().warnings]).toEqual([
      ["public/img/a.png", "public/img/c.png", "src/index.js"],
      [],
    ]);
  });

  test("beside the one file that an unrelated compiler writes", async () => {
    const other = `(compiler) => compiler.hooks.beforeRun.tapAsync("other", (_, done) => bundler({ mode: "none", context: here(""), entry: "./other.js",
      output: { path: here("src/vendor") }, module: { rules: [{ loader: ${JSON.stringify(LOADER)} }] } }).run(done))`;
    const files = { ...named("src/vendor/v.js", "other.js"), "src/index.js": 'import "./**/*.js";' };
    const report = await buildInProcess(everChanging(files, `{ entry: "./src/index.js", plugins: [${other}] }`));
    expect([sourcesIn(report), report.warnings]).toEqual([["src/index.js", "src/vendor/v.js"], []]);
  });
});

describe("the watcher", () => {
  test("sees a missing import arrive beside the output", async () => {
    const files = { ...named("a.route.js"), "index.js": 'import "./**/*.route.js"; import "./build/wasm/pkg.js";' };
    const project = everChanging(files, '{ entry: "./index.js", output: { path: here("build/web") } }');
    const watched = await watchInProcess(project);
    await settled(watched);
    expect(watched.latest().errors).toHaveLength(1);
    project.write(named("build/wasm/pkg.js"));
    await eventually(() => expect(watched.latest().errors).toEqual([]));
  });

  test("keeps one set of options however many hot updates are written", async () => {
    const count = `(compiler, seen = new Set()) => compiler.hooks.afterDone.tap("test", () => console.log(seen.add(compiler.watching.watchOptions).size))`;
    const project = everChanging(
      { ...named("m/a.js"), "index.js": 'import "./**/[ab]*.js";' },
      `{ entry: "./index.js", output: { path: here("") }, plugins: [new bundler.HotModuleReplacementPlugin(), ${count}] }`,
    );
    const watched = await watchInProcess(project);
    for (let edit = 0; edit < 5; edit++) {
      const { length } = watched.builds;
      await sleep(100);
      project.write({ "m/a.js": `export default ${edit};` });
      await eventually(() => expect(watched.builds.length).toBeGreaterThan(length));
    }
    await settled(watched);
    expect([...new Set(watched.printed().trim().split("\n"))]).toEqual(["1"]);
  });
});
