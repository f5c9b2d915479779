import fs from "node:fs";
import VirtualModulesPlugin from "webpack-virtual-modules";
import { run } from "../support/build";
import { buildInProcess, contentOf, projectOf, watchInProcess } from "../support/bundler";
import { capturing } from "../support/print";
import { createProject, modules, named, sheets, sheetsIn } from "../support/project";
import { eventually, settled, watch } from "../support/watch";

// Nothing of the user's is changed or lost.

describe.each(["webpack", "@rspack/core"])("thread-loader under %s cannot pass a function on", (bundler) => {
  const withOptions = (options: object) =>
    projectOf(named("m/a.js", "m/secret.js"), {
      entry: "./index.js",
      module: {
        rules: [
          { test: /js$/, loader: "thread-loader" },
          {
            test: /js$/,
            enforce: "pre",
            use: capturing({ options }, () => [{ loader: "glob-import-loader", options }]),
          },
        ],
      },
    });

  test("so a glob is an error with the way out", async () => {
    const project = withOptions({ filter: ({ key }) => key !== "secret" }).write({
      "index.js": 'import "./m/a.js"; import "./all.js";',
      "all.js": 'import "./m/*.js";',
    });
    const { errors, modules } = await buildInProcess(project, bundler);
    expect(errors).toEqual([expect.stringMatching(/all.js:1:8: .*the function in "filter".*exclude this file/)]);
    expect(modules).not.toContain("m/secret.js");
  });

  test("which is no error for a glob that does not need it", async () => {
    const project = withOptions({ key: ({ key }) => key.toUpperCase() }).write({
      "index.js": `import "./m/*.js"; import list from "./m/*.js"; import * as all from "./m/*.js" with { key: "file" };
        import "./keyed.js"; console.log(list, all);`,
      "keyed.js": 'import { A } from "./m/*.js";',
    });
    const { errors, modules } = await buildInProcess(project, bundler);
    expect(errors).toEqual([expect.stringMatching(/keyed.js:1:19: .*the function in "key"/)]);
    expect(modules).toEqual(expect.arrayContaining(["m/a.js", "m/secret.js"]));
  });
});

test.each(["webpack", "@rspack/core"])(
  "under %s, thread-loader leaves calls and negations as they are",
  async (bundler) => {
    const files = {
      ...sheets("p/a.scss", "p/b.scss"),
      "api/list.js": 'export default () => console.log("list");',
      "api/admin.js": 'export default () => console.log("admin");',
      "main.scss": '@use "p/*"; @use "!p/b";',
      "index.js": 'import "./main.scss"; import * as api from "./api/*.js"; api.list();',
    };
    const project = projectOf(files, ({ inWorker, ours, styles, Extract }) => {
      const use = inWorker ? ["thread-loader", ours.loader] : [ours.loader];
      const rules = [styles, { test: /\.(js|scss)$/, enforce: "pre", use }];
      return { entry: "./index.js", module: { rules }, plugins: [new Extract()] };
    });
    const contents = [];
    for (const inWorker of [false, true]) {
      const { errors } = await buildInProcess(project, bundler, { mode: "production", inWorker });
      contents.push([errors, contentOf(project)]);
    }
    expect([project.node("dist/main.js").stdout, sheetsIn(project.read("dist/main.css"))]).toEqual([
      "list\n",
      ["p/a.scss"],
    ]);
    expect(contents[1]).toEqual(contents[0]);
  },
);

test.each([[[]], [["thread-loader"]]])("cache-loader %j keeps no old list", async (between) => {
  const project = projectOf(
    { ...named("m/deep/a.js"), "index.js": 'import "./m/**/*.js";' },
    capturing({ between }, ({ here }) => {
      const cache = { loader: "cache-loader", options: { cacheDirectory: here("../cache") } };
      return {
        entry: "./index.js",
        module: { rules: [{ test: /index/, use: [cache, ...between, "glob-import-loader"] }] },
      };
    }),
  );
  await buildInProcess(project, "webpack", { mode: "production" });
  expect(fs.readdirSync(project.path("../cache"))).toHaveLength(1);
  project.write(named("m/deep/b.js"));
  expect((await buildInProcess(project, "webpack", { mode: "production" })).modules).toContain("m/deep/b.js");
  const watched = await watchInProcess(project.backdate());
  project.write(named("m/deep/c.js"));
  await eventually(() => expect(watched.latest().modules).toContain("m/deep/c.js"));
});

test("a virtual module is a match, as it is to require.context", async () => {
  const create = () => new VirtualModulesPlugin(modules("p/v.js", "p/only/w.js") as never);
  const files = {
    ...modules("p/a.js"),
    "index.js": 'const all = require.context("./p", true, /^\\.\\/.*js$/); all.keys().forEach(all);',
  };
  const { log } = await run(files, { plugins: [create()] });
  expect(log).toHaveLength(3);

  const plugin = create();
  const project = createProject({ ...files, "index.js": 'import "./p/**/*.js";' });
  const { latest, compiler } = await watch(project, { plugins: [plugin] });
  expect(latest().run().log).toEqual(log);
  plugin.writeModule("p/z.js", 'log.push("later");');
  compiler.watching!.invalidate();
  await eventually(() => expect(latest().run().log).toEqual([...log, "later"]));
});

test("with Tailwind installed, two configs that expand a stylesheet differently leave it alone", async () => {
  const project = projectOf(
    { ...sheets("dark/a.css", "light/b.css"), "app.css": '@import "@theme/*.css";' },
    ({ here }) =>
      ["dark", "light"].map((name) => ({
        entry: "./app.css",
        resolve: { alias: { "@theme": here(name) } },
        output: { filename: `${name}.js` },
        module: { rules: [{ test: /css$/, use: ["css-loader", "glob-import-loader"] }] },
      })),
  );
  const { mtimeMs } = fs.statSync(project.path("app.css"));
  await buildInProcess(project);
  const watched = await watchInProcess(project);
  project.write(sheets("dark/c.css"));
  await eventually(() => expect(sheetsIn(project.read("dist/dark.js").replaceAll("\\", ""))).toContain("dark/c.css"));
  await settled(watched);
  expect(fs.statSync(project.path("app.css")).mtimeMs).toBe(mtimeMs);
});
