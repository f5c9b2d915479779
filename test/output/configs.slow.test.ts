import fs from "node:fs";
import { buildInProcess, contentOf, projectOf, scripts, watchInProcess } from "../support/bundler";
import { bundlerHost, createLayout, paste, readAdvice, type Layout } from "../support/output/hosts";
import { capturing } from "../support/print";
import { eventually, settled } from "../support/watch";

const BESIDE: Layout = { pattern: "./js/*.js", sources: ["js/a.js"], folder: "js", filename: "[name].js" };
const WOULD_WRITE = [expect.stringMatching(/index\.js:1:8: "\.\/js\/\*\.js": .* would \w*write \S*js\/app\.js/)];

describe.each(["webpack", "@rspack/core"])("under %s", (bundler) => {
  const host = bundlerHost(bundler, "newest");

  describe.each([
    ["from a persistent cache", { cached: true }],
    ["under thread-loader", { inWorker: true }],
    ["with both", { cached: true, inWorker: true }],
  ])("the error comes again %s", (_, settings) => {
    test.each([
      ["in the output folder", BESIDE],
      ["by a name that leaves the output folder", { ...BESIDE, folder: "dist", filename: "../js/[name].js" }],
    ])("%s", async (_, layout) => {
      const project = createLayout(host, { ...layout, files: { "js/app.js": "// mine" } }).backdate();
      const build = () => host.build(project, "production", settings);
      for (const round of [1, 2, 3]) expect([round, (await build()).errors]).toEqual([round, WOULD_WRITE]);
      expect(project.read("js/app.js")).toBe("// mine");
    });
  });

  test("a cached importer is held against a chunk that another module has added", async () => {
    const files = { "index.js": 'import "./js/*.js"; import "./lazy.js";', "lazy.js": "" };
    const project = createLayout(host, { ...BESIDE, files });
    const build = () => host.build(project.backdate(), "production", { cached: true });
    paste(project, (await build()).errors[0]);
    for (const round of [1, 2]) expect([round, (await build()).errors]).toEqual([round, []]);
    project.write({ "lazy.js": 'import(/* webpackChunkName: "a" */ "./more.js");', "more.js": "console.log(1);" });
    const { errors } = await host.build(project, "production", { cached: true });
    expect(errors).toEqual([expect.stringMatching(/would overwrite \S*js\/a\.js/)]);
  });

  test.each([{}, { inMemory: true }, { inWorker: true }])(
    "the error ends no watcher, mending the glob ends it, and the watcher then rests: %j",
    async (settings) => {
      const project = createLayout(host, BESIDE).backdate();
      const watched = await watchInProcess(project, bundler, { mode: "development", ...settings });
      expect([watched.latest().errors, Object.keys(contentOf(project, "js"))]).toEqual([WOULD_WRITE, ["a.js"]]);
      await settled(watched);
      project.write({ "index.js": 'import "./js/!(app).js";' });
      await eventually(() => expect(watched.latest().errors).toEqual([]));
      project.write(scripts("js/b.js"));
      await eventually(() => expect(watched.latest().modules).toContain("js/b.js"));
      await settled(watched);
      expect(watched.latest()).toMatchObject({ errors: [], warnings: [] });
      expect(watched.latest().modules).not.toContain("js/app.js");
    },
  );

  test("under thread-loader, taking the last glob out of a file ends the error", async () => {
    const project = createLayout(host, BESIDE).backdate();
    const watched = await watchInProcess(project, bundler, { mode: "development", inWorker: true });
    expect(watched.latest().errors).toEqual(WOULD_WRITE);
    await settled(watched);
    project.write({ "index.js": 'import "./js/a.js";' });
    await eventually(() => expect(watched.latest().errors).toEqual([]));
  });

  describe("a second config that writes below the base", () => {
    const twoConfigs = (pattern: string, server: object, clientWaitsFor: string[] = []) =>
      projectOf(
        { ...scripts("app/a.js", "server.js"), "app/index.js": `import "${pattern}";` },
        capturing({ server, clientWaitsFor }, ({ here }) => [
          { name: "client", entry: "./app/index.js", dependencies: clientWaitsFor },
          { name: "server", entry: "./server.js", output: { path: here("app/ssr") }, ...server },
        ]),
      );

    test.each<[string, object, string[]?]>([
      ["at the same time", {}],
      ["at the same time, with no rule", { module: {} }],
      ["first, with no rule", { module: {} }, ["server"]],
      ["afterwards, with no rule", { dependencies: ["client"], module: {} }],
    ])("%s, is refused in each cached run until it is ignored", async (...[, server, clientWaitsFor]) => {
      const project = twoConfigs("./**/*.js", server, clientWaitsFor);
      for (const round of [1, 2]) {
        const { errors } = await buildInProcess(project, bundler, { cached: true });
        expect([round, readAdvice(errors[0] ?? "")]).toEqual([round, ["ssr/**"]]);
      }
      project.write({ "app/index.js": 'import "./**/*.js" with { ignore: "ssr/**" };' });
      for (const round of [1, 2]) {
        const { errors, warnings, modules } = await buildInProcess(project, bundler, { cached: true });
        expect([round, errors, warnings, modules]).toEqual([round, [], [], ["app/a.js", "app/index.js"]]);
      }
    });

    test("is written once the other config's glob is mended", async () => {
      const project = twoConfigs("./**/*.js", {});
      const watched = await watchInProcess(project, bundler);
      expect(watched.latest().errors).not.toEqual([]);
      await settled(watched);
      project.write({ "app/index.js": 'import "./*.js";' });
      await eventually(() => expect(project.read("app/ssr/main.js")).toContain("server.js"));
      await settled(watched);
    });

    test("is a source to a pattern that spells its folder", async () => {
      const project = twoConfigs("./{ssr,more}/*.js", {});
      await buildInProcess(project, bundler);
      const { errors, modules } = await buildInProcess(project, bundler);
      expect([errors, modules]).toEqual([[], ["app/index.js", "app/ssr/main.js"]]);
    });
  });

  test("what one build has written, a later one can import", async () => {
    const project = projectOf(
      { ...scripts("c/card/src/card.js"), "index.js": 'import "./c/*/dist/*.js";' },
      ({ isLater, here, globs }) => {
        if (isLater) return { entry: "./index.js" };
        const plugin = globs({ name: (_, name) => name.replace("/src/", "/dist/") });
        return { entry: { "[dir][name]": "./c/*/src/*.js" }, output: { path: here() }, plugins: [plugin] };
      },
    );
    expect(await buildInProcess(project, bundler)).toMatchObject({ errors: [], warnings: [] });
    expect(await buildInProcess(project, bundler, { isLater: true })).toMatchObject({
      errors: [],
      warnings: [],
      modules: ["c/card/dist/card.js", "index.js"],
    });
  });

  test("the output of a source that is gone makes no entry", async () => {
    const entries = bundlerHost(bundler, "newest", true);
    const sources = ["js/footer.js", "js/header.js"];
    const project = createLayout(entries, { ...BESIDE, sources, name: "[name]", filename: "[name].min.js" });
    paste(project, (await entries.build(project, "production")).errors[0]);
    await entries.build(project, "production");
    project.remove("js/footer.js");
    expect(await entries.build(project, "production")).toEqual({ errors: [], warnings: [], modules: ["js/header.js"] });
    expect(fs.readdirSync(project.path("js"))).toEqual(["footer.min.js", "header.js", "header.min.js"]);
  });

  test.each([
    ["a loader", "eager", ({ ours }) => ({ module: { rules: [ours, { test: /png$/, type: "asset/resource" }] } })],
    [
      "a plugin",
      "none",
      ({ bundler, load }) => {
        const Copy = bundler.CopyRspackPlugin ?? load("copy-webpack-plugin");
        return { plugins: [new Copy({ patterns: [{ from: "public/img", to: "img" }] })] };
      },
    ],
  ])("an image that %s copies onto itself is not written", async (_, load, copy) => {
    const project = projectOf(
      {
        "public/img/a.png": "a",
        "index.js": `import all from "./public/img/*.png" with { load: "${load}" }; console.log(all);`,
      },
      capturing({ copy }, (tools) => ({
        entry: "./index.js",
        output: { path: tools.here("public"), assetModuleFilename: "img/[name][ext]" },
        ...copy(tools),
      })),
    );
    expect(await buildInProcess(project, bundler)).toMatchObject({ errors: [], warnings: [] });
  });
});
