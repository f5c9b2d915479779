import { buildInProcess, projectOf, watchInProcess } from "../support/bundler";
import { capturing } from "../support/print";
import { named, type Files } from "../support/project";
import { eventually } from "../support/watch";

const RULE = { test: /\.([jt]s|scss)$/, enforce: "pre", loader: "glob-import-loader" };
/** `config` gets the rule as `rule`. */
const withRule = (files: Files, config: (tools) => object) =>
  projectOf(
    files,
    capturing({ RULE, config }, (tools) => ({ target: "node", ...config({ rule: RULE, ...tools }) })),
  );

describe.each(["webpack", "@rspack/core"])("under %s", (bundler) => {
  const tsconfig = (more = {}) =>
    JSON.stringify({
      compilerOptions: { strict: true, module: "esnext", moduleResolution: "bundler", types: [], ...more },
    });
  const typescript = (files: Files, alias: Record<string, string> = {}) =>
    withRule(
      { "tsconfig.json": tsconfig(), ...named("p/a.ts"), ...files },
      capturing({ alias }, ({ rule, here }) => ({
        entry: "./index.ts",
        resolve: {
          extensions: [".ts", ".js"],
          alias: Object.fromEntries(Object.entries(alias).map(([name, path]) => [name, here(path)])),
        },
        module: { rules: [{ test: /\.ts$/, loader: "ts-loader" }, rule] },
      })),
    );

  test.each(['import "./p/a";', 'import "./p/*.ts";'])("ts-loader outlives a save, with %s", async (index) => {
    const project = typescript({ "index.ts": index });
    const watched = await watchInProcess(project, bundler);
    project.write({ "p/a.ts": 'import "../more";', "more.ts": "export {};" });
    await eventually(() =>
      expect(watched.latest()).toMatchObject({ errors: [], modules: ["index.ts", "more.ts", "p/a.ts"] }),
    );
  });

  test("ts-loader checks the expanded code of a file that is cached, and of one that nothing imports", async () => {
    const list = 'import all from "./p/*.ts"; export const names: string[] = all.map((it) => it.default);';
    const project = typescript({ "list.ts": list, "list.test.ts": list, "index.ts": 'import "./list";' });
    expect((await buildInProcess(project, bundler, { cached: true })).errors).toEqual([]);
    project.write({ "index.ts": 'import { names } from "./list"; export default names[0].length;' });
    expect(await buildInProcess(project, bundler, { cached: true })).toMatchObject({ errors: [], built: ["index.ts"] });
  });

  test("a loader that clears all dependencies leaves the list fresh", async () => {
    const project = withRule(
      {
        ...named("p/a.js"),
        "index.js": 'import "./p/*.js";',
        "clear.cjs": "module.exports = function (it) { this.clearDependencies(); return it; };",
      },
      ({ rule }) => ({ entry: "./index.js", module: { rules: [{ test: /index/, loader: "./clear.cjs" }, rule] } }),
    );
    await buildInProcess(project, bundler, { cached: true });
    expect((await buildInProcess(project.write(named("p/b.js")), bundler, { cached: true })).modules).toContain(
      "p/b.js",
    );
    const watched = await watchInProcess(project, bundler);
    project.write(named("p/c.js"));
    await eventually(() => expect(watched.latest().modules).toContain("p/c.js"));
  });

  test.each([
    ["knows the alias too", { paths: { "@/*": ["./*"] } }, "other.ts"],
    ["does not know the alias", {}, "p/a.ts"],
  ])("an alias for one match holds, or at least the build does, where TypeScript %s", async (_, options, loaded) => {
    const files = {
      "tsconfig.json": tsconfig(options),
      ...named("other.ts"),
      "index.ts": 'import all from "@/p/*.ts"; export default all;',
    };
    const project = typescript(files, { "@/p/a": "other.ts", "@": "" });
    expect(await buildInProcess(project, bundler)).toMatchObject({ errors: [], modules: ["index.ts", loaded] });
  });

  test("a plugin writes into a base that the watcher ignores", async () => {
    const project = withRule(
      { "gen/0.js": "", "other.js": "", "index.js": 'import "./gen/*.js"; import "./other.js";' },
      ({ rule, fs }) => {
        let count = 0;
        const generate = ({ hooks }) => hooks.watchRun.tap("gen", () => fs.writeFileSync(`gen/${count++}.js`, ""));
        return {
          entry: "./index.js",
          watchOptions: { ignored: "**/gen" },
          plugins: [generate],
          module: { rules: [rule] },
        };
      },
    );
    const watched = await watchInProcess(project, bundler);
    for (let edit = 1; edit <= 3; edit++) {
      project.write({ "other.js": `// ${edit}` });
      await eventually(() => expect(watched.builds.length).toBeGreaterThan(edit));
    }
    watched.builds.forEach(({ modules }, at) => expect(modules).toContain(`gen/${at}.js`));
  });

  test("a file that comes after a rebuild has begun is in that build's list, though its folder was long quiet", async () => {
    const project = withRule({ "gen/a.js": "", "index.js": 'import "./gen/*.js";' }, ({ rule, fs }) => {
      const generate = ({ hooks }) =>
        hooks.compile.tap("gen", () => {
          const isAskedFor = fs.readFileSync("index.js", "utf8").includes("generate");
          if (isAskedFor && !fs.existsSync("gen/b.js")) fs.writeFileSync("gen/b.js", "");
        });
      return { entry: "./index.js", plugins: [generate], module: { rules: [rule] } };
    });
    const watched = await watchInProcess(project.backdate(), bundler);
    project.write({ "index.js": 'import "./gen/*.js"; // saved' });
    await eventually(() => expect(watched.builds.length).toBeGreaterThan(1));
    project.write({ "index.js": 'import "./gen/*.js"; import "./mark.js"; // generate', "mark.js": "" });
    await eventually(() => expect(watched.latest().modules).toContain("mark.js"));
    expect(watched.builds.find(({ modules }) => modules.includes("mark.js"))!.modules).toContain("gen/b.js");
  });

  test("a link on the way to the base gets a new target", async () => {
    const project = withRule(
      { ...named("one/parts/a.js", "two/parts/b.js"), "index.js": 'import "./theme/parts/*.js";' },
      ({ rule }) => ({ entry: "./index.js", module: { rules: [rule] } }),
    );
    const watched = await watchInProcess(project.link("theme", "one").backdate(), bundler);
    project.link("next", "two").rename("next", "theme");
    await eventually(() =>
      expect(watched.latest()).toMatchObject({ errors: [], modules: ["index.js", "two/parts/b.js"] }),
    );
  });
});

test("webpack's threads keep the whole chain, and say nothing of this loader", async () => {
  const project = withRule(
    {
      ...named("one/a.js", "two/b.js"),
      "index.js": 'import "./one/a.js";',
      "where.cjs": 'module.exports = (code) => `${code}; console.log(${require("worker_threads").isMainThread});`;',
    },
    ({ rule, here }) => ({
      entry: "./index.js",
      experiments: { threads: true },
      resolve: { alias: { ui: [here("one"), here("two")] } },
      module: { rules: [{ test: /index/, threads: true, loader: "./where.cjs" }, rule] },
    }),
  );
  const observe = async (settings = {}) => {
    const { printed, errors, warnings, modules } = await buildInProcess(project, "webpack", settings);
    return {
      printed,
      errors,
      warnings,
      isOnMainThread: project.node("dist/main.js").stdout,
      sources: modules!.filter((it) => !it.startsWith("..")),
    };
  };
  const withoutRule = await observe({ rule: false });
  expect(await observe()).toEqual(withoutRule);
  project.write({ "index.js": 'import "ui/*.js";' });
  expect(await observe()).toEqual({ ...withoutRule, sources: ["index.js", "one/a.js", "two/b.js"] });
});

test("a Sass that runs in a worker, as Angular's does, gets no importer, and a glob in a partial gets the way out", async () => {
  const project = withRule(
    { "c/_a.scss": "a { b: c }", "_p.scss": '@use "c/*";', "main.scss": '@use "c/*";' },
    ({ rule, load }) => {
      const implementation = {
        info: "dart-sass\tworker",
        async compileStringAsync(source, options) {
          const sent = structuredClone({ ...options, url: undefined, logger: undefined, importers: undefined });
          return load("sass").compileString(source, { ...sent, url: options.url });
        },
      };
      const sass = {
        test: /scss$/,
        type: "asset/source",
        loader: "sass-loader",
        options: { api: "modern", implementation },
      };
      return { entry: "./main.scss", module: { rules: [sass, rule] } };
    },
  );
  expect(await buildInProcess(project)).toMatchObject({ errors: [], warnings: [] });
  const { errors, warnings } = await buildInProcess(project.write({ "main.scss": '@use "p";' }));
  expect(warnings).toEqual([
    expect.stringMatching(/_p.scss:1:6: .*Move the glob to the stylesheet that webpack loads/),
  ]);
  expect(errors.join()).not.toContain("cloned");
});
